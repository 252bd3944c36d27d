"""Controls that cannot act are dimmed or hidden, and pictures agree with their knobs."""

import re
import threading

import pytest
from playwright.sync_api import expect

from synth import pictures
from tests.synth.editor.driving import CUTOFF, box_of, drag, eventually, knob, press, type_into

LAYER = "parts.0.layers.0"
SAW = {"engine": "add", "voices": [{"wave": "saw"}]}
INACTIVE = re.compile(r"\binactive\b")


def card(page, name):
    return page.get_by_role("region", name=name, exact=True).last


def whole_knob(owner, name):
    return knob(owner, name).locator("xpath=ancestor::div[contains(@class, 'knob')]")


def centre_of(control):
    box = box_of(control)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_control_that_cannot_act_is_dimmed_with_its_reason_and_follows_the_others(page, synth):
    echo = {"type": "echo", "sync": "1/8"}
    synth.set("parts.0.instrument", {"layers": [SAW | {"filter_lfo": {}}], "effects": [echo]})
    lfo, rate = card(page, "Filter LFO"), whole_knob(card(page, "Filter LFO"), "Rate")
    expect(lfo.locator(".why:visible")).to_have_text("Needs a filter")
    expect(knob(lfo, "Depth")).to_have_attribute("aria-description", "Needs a filter")
    expect(page.get_by_role("button", name="Add filter envelope")).to_have_class(INACTIVE)
    expect(card(page, "Echo").locator(".why:visible")).to_have_text("Delay: Not with Sync")

    press(page, "Add filter")
    expect(lfo.locator(".why:visible")).to_have_text("Shape, Rate, Sync: Needs some depth")
    expect(rate).to_have_class(INACTIVE)
    type_into(page, "Delay", "200 ms")  # a dimmed control can be set up ahead
    eventually(lambda: synth.get("parts.0.effects.0.delay_s") == 0.2)

    knob(lfo, "Depth").hover()
    page.mouse.down()
    x, y = centre_of(knob(lfo, "Depth"))
    page.mouse.move(x, y - 40, steps=3)
    expect(rate).not_to_have_class(INACTIVE)  # while the knob is still held
    page.mouse.up()
    expect(lfo.locator(".why:visible")).to_have_count(0)

    press(page, "Mixer")
    expect(knob(card(page, "Reverb"), "Time")).to_be_visible()
    expect(knob(card(page, "Reverb"), "Mix")).to_have_count(0)
    press(page, "Mute part 1")
    expect(whole_knob(page, "Part 1 volume")).to_have_class(INACTIVE)


def test_free_points_hide_the_stages_and_hand_their_shape_back(page, synth):
    points = [[0, 0], [0.1, 0.5], [0.1, 1], [0.5, 0.4], [2, 0]]
    synth.set(f"{LAYER}.amp_envelope", {"points": points, "sustain_point": 3})
    envelope = card(page, "Amp envelope")
    expect(envelope.locator(".handle")).to_have_count(5)
    expect(envelope.locator(".knob:visible")).to_have_count(0)
    press(envelope, "Four stages")
    expect(envelope.locator(".knob:visible .reading")).to_have_text(["200 ms", "500 ms", "40%", "2 s"])
    press(page, "Undo")
    eventually(lambda: synth.get(f"{LAYER}.amp_envelope.points") == points)


def test_every_dot_of_an_envelope_can_be_reached(page, synth):
    def distinct_dots():
        dots = card(page, "Filter envelope").locator(".handle").all()
        return len({tuple(round(at / 4) for at in centre_of(dot)) for dot in dots})

    synth.set("parts.0.instrument", {"layers": [SAW | {"filter": {"cutoff_hz": 500}}]})
    press(page, "Add filter envelope")
    eventually(lambda: distinct_dots() == 4 and synth.get(f"{LAYER}.filter_envelope.peak_octaves"))
    synth.set(f"{LAYER}.filter_envelope", {})
    expect(knob(card(page, "Filter envelope"), "Peak")).to_have_attribute("aria-valuenow", "0")
    eventually(lambda: distinct_dots() == 4)
    drag(page, knob(card(page, "Filter envelope"), "Envelope: Peak"), 0, -20)
    eventually(lambda: synth.get(f"{LAYER}.filter_envelope.peak_octaves") > 0)
    assert synth.get(f"{LAYER}.filter_envelope.attack_s") == pytest.approx(0, abs=0.002)


def test_a_dot_reads_as_its_knob_does(page, synth):
    drag(page, knob(page, "Filter: Cutoff"), 400, 0)
    eventually(lambda: synth.get(CUTOFF) == 20000)
    synth.set(CUTOFF, 50000)
    expect(knob(page, "Filter: Cutoff")).to_have_attribute("aria-valuetext", re.compile("^50 kHz, "))
    pad = {"engine": "pad", "bandwidth_cents": 48.6, "tables": {"count": 1, "size": 16384}}
    synth.set("parts.0.instrument", {"layers": [pad]})
    for name in ("Bandwidth", "Profile: Bandwidth"):
        expect(knob(page, name)).to_have_attribute("aria-valuetext", "48.6 ct")


def test_a_bands_dot_brings_its_knobs_on_show(page, synth):
    bands = [{"frequency_hz": 200, "gain_db": 4}, {"frequency_hz": 3000, "gain_db": -4}]
    synth.set("parts.0.effects", [{"type": "eq", "bands": bands}])
    knob(page, "Equaliser: Peak 2").hover()
    page.mouse.down()
    expect(knob(card(page, "Bands"), "Frequency")).to_have_attribute("aria-valuenow", "3000")
    page.mouse.up()
    knob(page, "Equaliser: Peak 1").press("ArrowUp")
    expect(knob(card(page, "Bands"), "Frequency")).to_have_attribute("aria-valuenow", "200")


def test_the_harmonics_picture_grows_after_its_last_bar_is_drawn(page, synth):
    synth.set("parts.0.instrument", {"layers": [SAW]})
    expect(knob(page, "Filter: Cutoff")).to_have_count(0)
    bars = page.locator(".pictures:not(.stale) .harmonics canvas")
    box = box_of(bars)
    page.mouse.move(box["x"] + box["width"] - 2, box["y"] + 10)
    page.mouse.down()
    eventually(lambda: len(synth.get(f"{LAYER}.voices.0.harmonics")) == 32)
    has_arrived = "import('./store.js').then(({get}) => get('parts.0.instrument.layers.0.voices.0.harmonics.31'))"
    eventually(lambda: page.evaluate(has_arrived))
    page.evaluate("new Promise(requestAnimationFrame)")
    expect(bars).to_be_visible()  # the picture with more bars has come, while the old axes are held
    page.mouse.up()
    painted = bars.evaluate("canvas => canvas.toDataURL()")
    assert painted == bars.evaluate("canvas => (canvas.repaint(), canvas.toDataURL())")


def test_the_pictures_of_the_last_preset_do_not_stand_in(page, synth, monkeypatch):
    may_paint, paint = threading.Event(), pictures.pictures_for
    monkeypatch.setattr(pictures, "pictures_for", lambda **group: may_paint.wait() and paint(**group))
    area = page.locator(".response .area").first
    try:
        synth.set("parts.0.instrument", {"name": "Other", "layers": [SAW | {"filter": {"type": "notch"}}]})
        expect(area).to_have_css("opacity", "0")
    finally:
        may_paint.set()
    expect(area).to_have_css("opacity", "1")
    expect(page.locator(".pictures.stale")).to_have_count(0)
