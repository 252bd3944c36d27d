"""The knob: whole notes, and steps from `auto`."""

import re

import soundfile
from playwright.sync_api import expect

from tests.effects.bench import RATE, sine
from tests.synth.editor.driving import drag, eventually, knob, press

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


def test_a_step_from_auto_or_off_starts_from_the_value_in_effect(page, synth, home):
    soundfile.write(home / "low.wav", sine(222, 0.3), RATE)  # 16 cents above A3
    synth.set("parts.0.layers.0", {"engine": "sample", "file": str(home / "low.wav")})
    root = knob(page, "Root key")
    expect(root).to_have_attribute("aria-valuenow", re.compile(r"57\.1"))
    root.press("ArrowUp")
    eventually(lambda: synth.get("parts.0.layers.0.root_key") == 58)
    drag(page, root, 0, -10)
    eventually(lambda: synth.get("parts.0.layers.0.root_key") == 65)

    synth.set("parts.0.effects.0.damping_hz", None)
    synth.set("tuning.reference_key", 64)
    unfold = """() => document.querySelectorAll(".fold[aria-expanded=false]").forEach((each) => each.click())"""
    page.evaluate(unfold)
    damping = page.locator("[data-key='parts.0.instrument.effects.0.damping_hz']")
    expect(damping).to_have_attribute("aria-valuetext", "off")
    damping.press("ArrowDown")
    eventually(lambda: 15000 < (synth.get("parts.0.effects.0.damping_hz") or 0) < 20000)
    press(page, "Mixer")
    expect(page.get_by_role("heading", name="Tuning")).to_be_visible()
    page.evaluate(unfold)
    knob(page, "Root key").press("ArrowDown")
    eventually(lambda: synth.get("tuning.root_key") == 63)
