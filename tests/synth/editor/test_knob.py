"""The knob: whole notes, steps from `auto`, and what MIDI has moved."""

from playwright.sync_api import expect

from tests.synth.editor.driving import drag, eventually, knob

TRANSPOSE = "parts.0.layers.0.voices.0.transpose_semitones"


def test_transpose_lands_on_whole_notes_unless_shift_is_held(page, synth):
    def turns_to(semitones):
        eventually(lambda: synth.get(TRANSPOSE) == semitones)

    synth.set(TRANSPOSE, 0.3)
    transpose = knob(page, "Transpose")
    expect(transpose).to_have_attribute("aria-valuenow", "0.3")
    for key, semitones in ("ArrowDown", 0), ("ArrowUp", 1), ("PageUp", 13), ("Shift+ArrowUp", 13.1), ("ArrowUp", 14):
        transpose.press(key)
        turns_to(semitones)
    transpose.hover()
    page.mouse.wheel(0, 100)
    turns_to(13)
    drag(page, transpose, 0, 12)
    turns_to(7)
