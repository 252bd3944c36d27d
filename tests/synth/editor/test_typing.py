"""Typing values into the page's controls."""

import pytest
from playwright.sync_api import expect

from synth.editor.schema import schema
from tests.synth.editor.driving import CUTOFF, eventually, knob, press, type_into

RELEASE = "parts.0.layers.0.amp_envelope.release_s"
FIELDS = {
    "release": ("AmpEnvelope", "release_s"),
    "cutoff": ("Filter", "cutoff_hz"),
    "q": ("Filter", "q"),
    "volume": ("AddLayer", "volume_db"),
    "pan": ("AddLayer", "pan"),
    "detune": ("AddLayer", "detune_cents"),
    "root": ("Zone", "root_key"),
    "transpose": ("Part", "transpose"),
    "sustain": ("AmpEnvelope", "sustain"),
    "tempo": ("Master", "tempo_bpm"),
}
# A control, what it holds, and for each text: its value, the list that is offered, or a part of the hint.
TYPED = [
    ("release", 1.8, {"800": 0.8, "3": 3, "1.5 sec": 1.5, "1,5": 1.5, "1,200": 1.2, "800 s": 800, "250MS": 0.25}),
    ("release", 1.8, {"20": [20, 0.02], "0": 0, "1/8": "a time", "": "a time", "-1 s": "from 0 ms to 3600 s"}),
    ("release", 0.3, {"250": 0.25, "10": 0.01, "2": 2, "0.5": 0.5, "5": [0.005, 5], "1500": 1.5, "0,125 s": 0.125}),
    ("release", 0, {"2": 0.002, "250": 0.25, "0.5": [0.0005, 0.5]}),
    ("release", 8, {"12": 12}),
    ("cutoff", 2400, {"1,200": 1200, "10,000 Hz": 10000, "1 200": 1200, "1.200,5 Hz": 1200.5, "800": 800, "3": 3000}),
    ("cutoff", 2400, {"2k": 2000, "1k5": 1500, "A4": 440, "10.000 Hz": [10000, 10], "50%": "a frequency", "1e3": 1000}),
    ("cutoff", 800, {"2": 2000, "2 Hz": 2, "\uff14\uff14\uff10": 440, "1.2.3": "a frequency", "max": 20000}),
    ("volume", -12, {"50%": [-6.02], "-inf": -120, "\u2212 6": -6, "\u20136 dB": -6, "\u20146": -6, "+3dB": 3}),
    ("pan", -0.5, {"50": -0.5, "+50": 0.5, "centre": 0, "Center": 0, "R20": 0.2, "30% left": -0.3, "right": 1}),
    ("pan", 0.5, {"20": 0.2, "-20": -0.2, "-0.3": -0.3, "-20 L": "a position", "120": "from 100 L to 100 R"}),
    ("detune", 0, {"10 cents": 10, "-1 st": -100, "1,200": [1.2, 1200], "701.955": 701.955, "7,5": 7.5}),
    ("root", None, {"G3 +20": 55.2, "G3-20 ct": 54.8, "Db3": 49, "bb3": 58, "B3": 59, "C-1": 0, "auto": None}),
    ("transpose", 0, {"1 oct": 12, "-7 semitones": -7, "1.5": "a whole number", "off": "an interval"}),
    ("sustain", 0.7, {"50": 0.5, "0.5": 0.5, "0.5%": 0.005, "1": 0.01, "120": "from 0% to 100%"}),
    ("q", 1, {"3/2": 1.5, "4:1": 4, "x2": 2, "1.125": 1.125, "1/0": "a number", "constructor": "a number"}),
    ("tempo", 120, {"96 BPM": 96}),
]
PARSE = """async (cases) => {
  const { parse } = await import("./parse.js");
  return cases.map((each) => parse(...each));
}"""
ROUND_TRIP = """async (specs) => {
  const [{ parse }, { format, travel }] = await Promise.all([import("./parse.js"), import("./units.js")]);
  const faults = [];
  for (const spec of specs) {
    const along = Array.from({ length: 61 }, (_, step) => travel(spec).value(step / 60));
    for (const value of [...along, spec.low, spec.high, spec.default ?? spec.low]) {
      const shown = format(value, spec.unit);
      const bare = spec.unit === "key" ? shown : shown.replace(/(?<=\\d) ?[a-z%]+$/i, "");
      for (const [text, old] of [[shown, value], [shown, spec.travel.low], [shown, spec.travel.high], [bare, value]]) {
        const read = parse(text, spec, old);
        const isLegal = read.value >= spec.low && read.value <= spec.high;
        if (!isLegal || format(read.value, spec.unit) !== shown) faults.push([spec.name, text, old, read]);
      }
    }
  }
  return faults.slice(0, 20);
}"""


def numbers_in(spec):
    if isinstance(spec, dict) and spec.get("kind") == "number":
        yield spec
    elif isinstance(spec, dict | list):
        for inner in spec.values() if isinstance(spec, dict) else spec:
            yield from numbers_in(inner)


def test_whatever_a_control_shows_can_be_typed_back_with_or_without_its_unit(page):
    specs = {repr([each[key] for key in ("unit", "low", "high", "travel")]): each for each in numbers_in(schema())}
    assert len(specs) > 150
    assert page.evaluate(ROUND_TRIP, list(specs.values())) == []


def test_text_is_read_as_a_musician_means_it_or_else_asked_about(page):
    def spec(control):
        model, name = FIELDS[control]
        return next(field for field in schema()["models"][model]["fields"] if field["name"] == name)

    cases = [(control, old, text, meant) for control, old, texts in TYPED for text, meant in texts.items()]
    results = page.evaluate(PARSE, [[text, spec(control), old] for control, old, text, _ in cases])

    def is_right(meant, read):
        if isinstance(meant, str):
            return meant in read.get("problem", "") and "choices" not in read
        if isinstance(meant, list):
            return sorted(read.get("choices", ())) == sorted(meant)
        return read == {"value": meant}

    assert [(case, read) for case, read in zip(cases, results, strict=True) if not is_right(case[-1], read)] == []


def test_a_scale_can_be_typed_back(page, synth):
    synth.set("tuning.scale", ["3/2", 801.955, 1200.0])
    press(page, "Mixer")
    field = page.locator('[data-key="tuning.scale"]')
    expect(field).to_have_value(shown := "3/2, 801.955, 1200")
    field.fill(f"\u22125, {shown}")
    field.press("Enter")
    eventually(lambda: synth.get("tuning.scale") == [-5, "3/2", 801.955, 1200])


def test_the_field_shows_its_reading_asks_when_in_doubt_and_stays_open_when_it_refuses(page, synth):
    hint, cutoff = page.locator(".entry-hint"), synth.get(CUTOFF)
    release = page.locator('[data-key$="layers.0.amp_envelope.release_s"]')

    def type_release(text):
        release.press("Enter")
        page.keyboard.type(text)

    type_release("1.8 s\n")
    type_release("800")
    expect(hint).to_have_text("= 800 ms")
    page.keyboard.press("Enter")
    eventually(lambda: synth.get(RELEASE) == pytest.approx(0.8))

    type_release("1.8 s\n")
    type_release("20\n")
    expect(hint).to_contain_text("Do you mean")
    press(page, "20 s")
    eventually(lambda: synth.get(RELEASE) == 20)
    expect(release).to_be_focused()

    type_into(page, "Cutoff", "50%")
    expect(hint).to_have_text("Type a frequency, such as 440, 1.2k or A4.")
    expect(page.get_by_label("Cutoff: value")).to_be_focused()
    knob(page, "Resonance").focus()
    expect(page.locator(".notice.error")).to_contain_text("Cutoff stays at")
    expect(hint).to_have_count(0)
    assert synth.get(CUTOFF) == cutoff
