"""Modulation in the editor: sources, rings, the Modulation view, and the values that the rings follow."""

import math
from collections import Counter

import pytest
from playwright.sync_api import expect

from dsp.live_numbers import live_numbers
from dsp.parameter_info import tags_of
from effects import EFFECTS
from engines import ENGINES
from synth.editor.schema import schema
from synth.editor.state import for_page
from synth.model.instrument import Instrument
from synth.model.modulation import source_named
from tests.synth.editor.driving import MARKUP, box_of, choose, drag, eventually, knob, press

ROOT = "parts.0.instrument"
CUTOFF = "layers.0.filter.cutoff_hz"
PLAIN = {"layers": [{"engine": "add", "filter": {"cutoff_hz": 1000}, "amp_envelope": {"release_s": 0.01}}]}


@pytest.fixture
def synth(synth):
    synth.set(ROOT, PLAIN)
    return synth


def routes(synth):
    return [tuple(route.values()) for route in synth.get("parts.0.modulation")]


def centre_of(control):
    box = box_of(control)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def carry(page, source, target):
    """Drags a source onto a knob, and does not let go."""
    page.get_by_role("button", name=source, exact=True).hover()
    page.mouse.down()
    page.mouse.move(*centre_of(knob(page, target)), steps=3)


def test_a_new_source_and_its_route_are_one_undo_step(page, synth):
    carry(page, "Add LFO", "Cutoff")
    expect(page.locator(".assigning .aimed")).to_contain_text("Cutoff")
    page.mouse.up()
    expect(knob(page, "Cutoff: depth of LFO 1")).to_be_focused()
    assert routes(synth) == [("lfo 1", CUTOFF, 0, 1)]
    assert [lfo["name"] for lfo in synth.get("parts.0.lfos")] == ["lfo 1"]
    press(page, "Undo")
    expect(page.locator(".ring")).to_have_count(0)
    assert routes(synth) == synth.get("parts.0.lfos") == []

    for unfit in ("Unison", "Unison spread"):  # one is baked, and the other cannot act on a single oscillator
        carry(page, "Add LFO", unfit)
        expect(page.locator(".ghost")).to_be_visible()
        expect(page.locator(".aimed")).to_have_count(0)
        page.mouse.up()
    carry(page, "Add macro", "Cutoff")
    page.keyboard.press("Escape")
    page.mouse.up()
    carry(page, "Modulate by Velocity", "Attack")
    page.mouse.up()
    eventually(lambda: routes(synth) == [("velocity", "layers.0.amp_envelope.attack_s", 0, 2)])
    assert synth.get("parts.0.lfos") == synth.get("parts.0.macros") == []


def test_a_depth_is_dragged_typed_and_removed_on_the_ring(page, synth):
    both = [{"source": "wheel", "target": CUTOFF, "octaves": 1}, {"source": "key", "target": CUTOFF, "octaves": -1}]
    synth.set("parts.0.modulation", both)
    depth = knob(page, "Cutoff: depth of Mod wheel")
    expect(depth).to_have_attribute("aria-valuetext", "+1 oct")
    drag(page, depth, 0, -45)
    eventually(lambda: routes(synth)[0] == ("wheel", CUTOFF, 0, 3))
    depth.press("Enter")
    page.keyboard.type("2.5\n")
    expect(depth).to_have_attribute("aria-valuetext", "+2.5 oct")
    depth.dblclick()
    eventually(lambda: routes(synth) == [("key", CUTOFF, 0, -1)])
    expect(depth).to_have_count(0)
    knob(page, "Cutoff: depth of Key").press("Delete")
    eventually(lambda: routes(synth) == [])
    expect(knob(page, "Cutoff")).to_be_focused()
    assert synth.get(f"parts.0.{CUTOFF}") == 1000


def test_the_keyboard_alone_routes_a_source_and_never_twice(page, synth):
    for _ in range(2):
        page.get_by_role("button", name="Modulate by Mod wheel").press("Enter")
        expect(knob(page, "Volume")).to_be_focused()
        page.keyboard.press("ArrowRight")
        expect(knob(page, "Pan")).to_be_focused()
        page.keyboard.press("Enter")
        expect(knob(page, "Pan: depth of Mod wheel")).to_be_focused()
    assert routes(synth) == [("wheel", "layers.0.voices.0.pan", 0.5, 0)]
    page.keyboard.press("ArrowUp")
    eventually(lambda: routes(synth)[0][2] == 0.54)
    assert synth.get("parts.0.layers.0.voices.0.pan") == synth.get("parts.0.layers.0.voices.0.volume_db") == 0


def test_a_finger_drags_a_source_or_taps_it_and_then_a_knob(browser, editor, synth):
    with browser.new_context(viewport={"width": 1024, "height": 768}, has_touch=True) as context:
        page = context.new_page()
        page.goto(editor.url)
        expect(page.locator(".envelope .handle").first).to_be_visible()
        screen = context.new_cdp_session(page)
        start, end = centre_of(page.get_by_role("button", name="Add macro")), centre_of(knob(page, "Cutoff"))
        for kind, points in ("touchStart", [start]), ("touchMove", [end]), ("touchEnd", []):
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
            )
        expect(knob(page, "Macro 1")).to_be_visible()
        page.get_by_role("button", name="Modulate by Macro 1").tap()
        knob(page, "Sustain").tap()
        eventually(lambda: len(routes(synth)) == 2)
        knob(page, "Cutoff: depth of Macro 1").tap()
        choose(page, "Remove this route")
        eventually(lambda: routes(synth) == [("macro 1", "layers.0.amp_envelope.sustain", -0.25, 0)])


def test_the_ring_follows_the_sound(page, synth):
    synth.set("parts.0.macros", [{"name": MARKUP}])
    synth.set("parts.0.modulation", [{"source": MARKUP, "target": CUTOFF, "octaves": 2}])
    dot = page.locator(".ring .heard")

    def shown_hz():
        if place := dot.get_attribute("d"):
            x, y = map(float, place.removeprefix("M").removesuffix("h0").split(","))
            return 20 * 1000 ** (0.5 + math.degrees(math.atan2(x - 22, 22 - y)) / 270)
        return None

    assert shown_hz() is None
    page.keyboard.down("a")
    eventually(lambda: shown_hz() == pytest.approx(1000, rel=0.01))
    knob(page, MARKUP).press("End")
    eventually(lambda: shown_hz() == pytest.approx(4000, rel=0.01))
    page.keyboard.up("a")
    eventually(lambda: shown_hz() is None)


OFFERED = """async ([schema, instrument]) => {
  const modules = ["store", "routes", "titles"].map((name) => import(`./${name}.js`));
  const [{ store }, routes, titles] = await Promise.all(modules);
  const [kept, root] = [{ ...store }, "parts.0.instrument"];
  Object.assign(store, { schema, session: { parts: [{ instrument }] } });
  const targets = routes.targetsOf(root);
  const offered = [targets, targets.map(titles.titleInInstrument), routes.layerSources(`${root}.layers`)];
  Object.assign(store, kept);
  return offered;
}"""


def test_the_page_offers_the_live_numbers_of_every_engine_and_effect_and_no_others(page):
    shaping = {"filter": {}, "filter_lfo": {}, "pitch_envelope": {}}
    layers = [tags_of(engine) | shaping for engine in ENGINES]
    layers.append({"engine": "add", "voices": [{"shaper": {}, "modulator": {}, "harmonic_filter": {}}]})
    for first in range(0, len(EFFECTS), 8):
        effects = [tags_of(effect) for effect in EFFECTS[first : first + 8]]
        instrument = Instrument(layers=layers, effects=effects, lfos=[{}], macros=[{}])
        targets, titles, sources = page.evaluate(OFFERED, [schema(), for_page(instrument)])
        live = {path for path in live_numbers(instrument) if path.startswith(("layers", "effects", "volume_db"))}
        assert set(targets) == {f"{ROOT}.{path}" for path in live if not path[-1].isdecimal()}
        assert [title for title, count in Counter(titles).items() if count > 1] == []
        assert "layers.0.filter_lfo" in sources
        assert all(source_named(instrument, source) for source in sources)


CUT_SHORT = """() => [...document.querySelectorAll(".route, .picker span, .sweep")]
    .filter((each) => each.scrollWidth > each.clientWidth || each.getBoundingClientRect().right > innerWidth).length"""


def test_routes_read_in_full_and_a_double_click_removes_one(page, synth):
    synth.load("wobble-bass")
    press(page, "Modulation")
    index = "Layer 1 › Voice 1 › Modulator › Index"
    expect(page.locator(".picker span")).to_have_text(["Layer 1 › Filter LFO", index, "Mod wheel", index])
    expect(page.locator(".sweep")).to_have_text(["0.8 rad to 3.2 rad", "2 rad to 6 rad"])
    for width in (1366, 1024):
        page.set_viewport_size({"width": width, "height": 768})
        assert page.evaluate(CUT_SHORT) == 0
        assert box_of(page.locator(".route").first)["width"] > 0.95 * box_of(page.locator("#view"))["width"]
    page.get_by_label("Target").last.select_option(label="Layer 1 › Filter › Cutoff")
    expect(page.locator(".sweep").last).to_have_text("1.1 kHz to 4.4 kHz")
    page.mouse.move(*centre_of(page.get_by_role("button", name="Remove route 1")))
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        expect(page.locator(".route")).to_have_count(1)
    knob(page, "Octaves").press("End")
    eventually(lambda: routes(synth) == [("wheel", CUTOFF, 0, 8)])
