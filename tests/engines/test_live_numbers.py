"""Every engine follows the numbers that are written into its patch as if it had been prepared with them."""

import random
import re
from pathlib import Path

import numpy as np
import pytest

from dsp.live_numbers import Tags, live_numbers
from dsp.native.setup import Setup
from dsp.parameter_info import live_number_at
from engines import ENGINES
from engines.common.layer_kernel import layer_patch, layer_state
from synth.model.modulation import with_value
from tests.engines.bench import RATE, Bench
from tests.engines.test_every_engine import NAMES, extreme

_TIMES = {"attack_s": 0.004, "decay_s": 0.01, "release_s": 0.01}
_LFO = {"rate_hz": 40, "fade_out_s": 0.01, "smoothing_hz": 200}
SHAPING = {
    "amp_envelope": {**_TIMES, "sustain": 0.6},
    "pitch_envelope": {**_TIMES, "start_cents": 100},
    "filter_envelope": {**_TIMES, "peak_octaves": 1},
    "amp_lfo": _LFO,
    "pitch_lfo": _LFO,
    "filter_lfo": _LFO,
}
_POINTS = {"points": [[0, 0.2], [0.005, 1], [0.01, 0.5], [0.01, 0]], "sustain_point": 2}
_MODULATOR = {"amp_envelope": _POINTS, "pitch_envelope": _TIMES}
_PEAKS = [{"hz": 500}, {"hz": 1500, "gain_db": -6}]
_TABLES = {"count": 2, "size": 16384}
_DATA = Path(__file__).parents[2] / "presets" / "data"
_FLUTE, _SPEECH = str(_DATA / "tape-flute-69.flac"), str(_DATA / "we-are-halosynth.flac")

# Between them, an engine's layers hold each of its live numbers in a place where it plays a part.
# An engine that is not listed is tried at its defaults.
LAYERS = {
    "add": [
        {"voices": [{"wave": "saw", "unison": 3, "filter": {"cutoff_hz": 2000}, **SHAPING}]},
        {"voices": [{"modulator": {**_MODULATOR, "type": "pulse"}}, {"modulator": {"from_voice": 0}}]},
        {"voices": [{"modulator": {"type": "frequency", "fixed_hz": 90}}, {"modulator": {"type": "ring"}}]},
        {"filter": {"type": "svf_bandpass", "cutoff_hz": 500}, "amp_envelope": _POINTS},
        {"filter": {"type": "ladder_lowpass", "cutoff_hz": 900}, "punch": {}, **SHAPING},
        {"filter": {"type": "comb_both", "cutoff_hz": 300}},
        {"filter": {"type": "formant", "cutoff_hz": 1300, "formant": {"vowels": [_PEAKS, _PEAKS[:1]]}}},
    ],
    "sub": [{"harmonics": [1, 0, 0.5, 0, 0.2], "bandwidth_factors": [1, 2], "bandwidth_envelope": _TIMES}],
    "pad": [{"tables": _TABLES, "wave": "saw"}],
    "modal": [
        {"body": "plate", "twin": {}, "mallet": {}, "resonance": {}},
        {"modes": [[1, 0, 1], [2.7, -6, 0.5]], "twin": {}},
    ],
    "formant": [
        {"formants": _PEAKS},
        {"vowels": ["own", "a"], "own_vowels": [{"formants": _PEAKS}], "position": 0.3},
        {"recording": _SPEECH, "position": 0.2},
    ],
    "sample": [
        {"file": _FLUTE},
        {"file": _FLUTE, "one_shot": True},
        {"file": _FLUTE, "method": "psola", "one_shot": True},
    ],
    "morph": [{"harmonics": [1, 0.5], "shape": {"points": [[200, 0], [3000, -12]]}}],
}
# All notes of a layer share these, so a route cannot give each its own.
SHARED = {
    "add": r"filter\.(gain_db|drive_db|ceiling_hz|glide_|formant)",
    "sub": r"harmonics|bandwidth_factors|bandwidth_scale",
}

every_engine = pytest.mark.parametrize("name", NAMES)


@pytest.fixture(scope="module")
def tables():
    return {}


def layers_of(name):
    return [ENGINES[NAMES.index(name)](engine=name, **settings) for settings in LAYERS.get(name, [{}])]


def moved(layer, paths, rng):
    """A copy with each of these numbers at an end of its range, or between them, or near where it was."""
    for path in paths:
        info, value = live_number_at(layer, path.split("."))
        end = rng.choice(info.limits)
        share = rng.choice([1, rng.random(), rng.random() ** 6])
        layer = with_value(layer, path.split("."), float(np.float32(value + (end - value) * share)))
    return layer


def changes(name):
    """A layer, some paths, and the layer with those moved. Each number moves alone, and some in twos and threes."""
    rng = random.Random(name)
    for index, layer in enumerate(layers_of(name)):
        paths = list(live_numbers(layer))
        earlier = {path for each in layers_of(name)[:index] for path in live_numbers(each)}
        alone = [[path] for path in paths if path not in earlier or not re.match(r"\w+_(envelope|lfo)", path)]
        for group in alone + [rng.sample(paths, count) for count in (2, 3) * 10]:
            yield layer, group, moved(layer, group, rng)


def leaves(array):
    """All numbers of a record but its addresses."""
    for name in array.dtype.names:
        if array[name].dtype.names:
            yield from leaves(array[name])
        elif array[name].dtype != np.int64:
            yield array[name].tobytes()


def contents(setup):
    return [list(leaves(array)) if array.dtype.names else array.shape for array in setup.lent]


def assert_only_copied(layer, tables):
    """Returns the addresses."""
    plain, tagged, tags = Setup(RATE, 1, tables), Setup(RATE, 1, tables), Tags()
    plain.address(layer_patch(layer, plain, 0))
    tagged.address(layer_patch(tags.tagged(layer), tagged, 0))
    addresses = tags.resolve(tagged.lent)
    assert contents(tagged) == contents(plain), layer
    return addresses


@every_engine
def test_preparing_only_copies_live_numbers(name, tables):
    """Tags are the same whatever the values, so a number that has no address can play no part."""
    rng, small = random.Random(name), {"tables": layers_of("pad")[0].tables} if name == "pad" else {}
    drawn = [extreme(ENGINES[NAMES.index(name)], rng).model_copy(update=small) for _ in range(12)]
    for layer in layers_of(name) + drawn:
        for each in (layer, *(moved(layer, live_numbers(layer), rng) for _ in range(3))):
            assert_only_copied(each, tables)


@every_engine
def test_every_live_number_has_an_address_where_it_plays_a_part(name, tables):
    found = {}
    for layer in layers_of(name):
        for path, addresses in assert_only_copied(layer, tables).items():
            found[path] = found.get(path, False) or bool(addresses)
    stages_under_points = r".*modulator\.amp_envelope\.(attack_s|decay_s|sustain|release_s)"
    other_filters = r"voices\.0\.filter\.formant\.|filter\.formant\.vowels\.([2-4]|0\.[23]|1\.[1-3])\."
    unused = re.compile(f"{stages_under_points}|{other_filters}")
    assert [path for path, has_address in found.items() if not has_address and not unused.match(path)] == []


@every_engine
def test_a_state_suits_any_values(name, tables):
    def state_of(layer):
        setup = Setup(RATE, 1, tables)
        setup.address(layer_state(layer, setup))
        return contents(setup)

    rng = random.Random(name)
    for layer in layers_of(name):
        assert state_of(moved(layer, live_numbers(layer), rng)) == state_of(layer)


def note(bench):
    """Notes that are held, released, and then cut off."""
    held = bench.render(16)
    bench.notes["is_released"] = True
    audio = np.concatenate([held, bench.render(6)])
    bench.notes["layers"] = 0
    assert bench.block["faults"] == 0
    return audio


@every_engine
def test_numbers_written_while_it_sounds_stay_stable_and_the_next_note_is_as_if_prepared(name, tables):
    for layer, paths, changed in changes(name):
        written, prepared = Bench(layer, tables=tables), Bench(changed, tables=tables)
        for bench in (written, prepared):
            bench.start()
            bench.render(4)
            for turn in range(5):
                bench.change(layer if turn % 2 and bench is written else changed)
                bench.render(2)
            note(bench)
            bench.start()
        np.testing.assert_array_equal(note(written), note(prepared), str(paths))


@every_engine
def test_each_note_sounds_as_if_prepared_with_its_own_overrides(name, tables):
    def chord(layer, levels_db):
        bench = Bench(layer, tables=tables)
        bench.start(0)
        bench.start(1, hz=290, velocity=0.6)
        bench.notes["offsets"]["level_db"][:2] = levels_db
        return bench

    for layer, paths, changed in changes(name):
        is_shared = any(re.search(SHARED.get(name, "$^"), path) for path in paths)
        models = (changed, changed if is_shared else layer)
        routed = chord(layer, (0, 0))
        routed.override(paths, models)
        expected = note(chord(models[0], (0, -500)))
        expected += note(chord(models[1], (-500, 0)))
        tolerance = 1e-4 * abs(expected).max() + 1e-15
        np.testing.assert_allclose(note(routed), expected, atol=tolerance, err_msg=str(paths))
