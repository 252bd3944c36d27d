"""Starting from an empty instrument."""

from playwright.sync_api import expect

from engines import ENGINES
from synth.model.instrument import Instrument
from tests.synth.editor.driving import CUTOFF, eventually, knob, press, type_into


def test_it_is_empty_and_one_undo_brings_back_the_unsaved_sound(page, synth):
    type_into(page, "Cutoff", "777")
    eventually(lambda: synth.get(CUTOFF) == 777)
    press(page, "New instrument")
    expect(page.get_by_role("menuitem")).to_have_count(len(ENGINES))
    page.get_by_role("menuitem", name="ADsynth", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text("untitled")
    sound = synth.studio.sounds[0]
    assert (sound.instrument, sound.file) == (Instrument(layers=[{"engine": "add"}]), None)
    press(page, "Undo")
    expect(knob(page, "Cutoff")).to_have_attribute("aria-valuenow", "777")
