"""A sample layer's zones in the page."""

from playwright.sync_api import expect

from tests.effects.bench import RATE, sine
from tests.synth.editor.driving import eventually, press
from tests.synth.editor.test_uploads import wav

LAYER = "parts.0.instrument.layers.0"


def test_zones_are_added_with_their_files_and_show_their_roots(page, synth):
    synth.set(LAYER, {"engine": "sample"})
    for hz, root in ((220, "A3"), (880, "A5")):
        press(page, "Add zone")
        file = {"name": f"{hz}.wav", "mimeType": "audio/wav", "buffer": wav(sine(hz, 0.3), RATE)}
        page.get_by_role("dialog").locator("input[type=file]").set_input_files(file)
        expect(page.get_by_text(f"Detected root: {root}")).to_be_visible()
    press(page, "Add zone")
    page.get_by_role("dialog").get_by_role("combobox").select_option(label="220.wav")
    press(page, "Add")
    eventually(lambda: [zone["file"][-7:] for zone in synth.get(f"{LAYER}.zones")] == ["220.wav", "880.wav", "220.wav"])
    for index, keys in enumerate(([0, 59], [60, 83], [84, 127])):
        synth.set(f"{LAYER}.zones.{index}.keys", keys)
    page.get_by_role("button", name="Zone 2, 880.wav: C4 to B5").click()
    expect(page.get_by_text("Detected root: A5")).to_be_visible()
