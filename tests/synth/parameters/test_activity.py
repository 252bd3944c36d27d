"""Over the registries: a parameter changes the sound, unless its model calls it inactive, and then it does not."""

import functools
import random
from pathlib import Path

import pytest

from dsp.filters.filter import Filter
from dsp.parameter_info import parameters_of, tags_of
from effects import EFFECTS
from effects.effect import Effect
from engines import ENGINES
from engines.add.model import AddLayer
from engines.add.voice import Voice
from engines.common.layer import Layer
from engines.common.shaping import Shaped
from synth.model.session import Part
from synth.parameters import paths
from synth.parameters.activity import inactive_in_part
from tests.synth.parameters.subjects import factory_instruments, instruments
from tests.synth.parameters.trials import Trial, drawn, effect_sound, explained, layer_sound

DRAWS = 4
SAW = {"voices": [{"wave": "saw"}]}

_DATA = Path(__file__).parents[3] / "presets" / "data"
_FLUTE, _SPEECH = str(_DATA / "tape-flute-69.flac"), str(_DATA / "we-are-halosynth.flac")
_PEAKS = [{"hz": 500}, {"hz": 1500, "gain_db": -6}]
_TABLES = {"count": 3, "size": 16384, "lowest_hz": 150, "highest_hz": 20000}


# What a row gives no good values for: lists, files, and numbers that would make a trial slow or silent.
GIVEN = {
    "wave": ["sine", "saw", "pulse", "custom"],
    "harmonics": [[1], [1, 0.5, 0.3]],
    "harmonic_phases": [[], [0.1, 0.3]],
    "custom_levels": [[1, 0.5, 0.3]],
    "tables": [_TABLES],
    "unison": [1, 3],
    "harmonic_shift": [0, 1],
    "fixed_hz": [None, 90],
    "cutoff_hz": [1300],
    "modes": [[], [], [[1, 0, 1], [2.7, -6, 0.5]]],
    "recording": [None, _SPEECH],
    "file": [_FLUTE],
    "end_s": [0.25],
    "vowels_per_s": [0, 20],
    **{key: [None] for key in ("start_s", "loop_start_s", "loop_end_s", "root_key")},
}
# Further settings for what drawing seldom or never reaches.
CASES = {
    "formant": [
        {"formants": _PEAKS},
        {"vowels": ["own", "own"], "own_vowels": [{"formants": _PEAKS}, {"name": "unsung"}]},
    ],
    "sample": [
        {"file": _FLUTE, "root_key": 60, "zones": [{"file": _FLUTE, "root_key": 69, "loop": False}]},
        {"file": _FLUTE, "zones": [{"pitched": False}]},
    ],
    "morph": [{"notes": [{}], "shape": {"points": [[200, 0], [3000, -12]]}}],
}

# These need other keys, a longer note or a controller.
UNHEARD = "|".join(
    (
        r"(^|\.)(keys|velocities)\.|^muted",
        r"formant\.vowels\.",  # a vowel that the cutoff does not reach
    )
)


def layer_trial():
    return Trial(functools.partial(explained, key="layers"), functools.partial(layer_sound, tables={}), UNHEARD)


def assert_as_declared(trial, models, only=""):
    """The first two are also tried with their numbers at 0 and 1."""
    for model in models:
        trial.check(model, only)
    for model in models[:2]:
        trial.check_ends(model, only)
    assert not trial.wrong, "\n".join(trial.wrong)


def own_keys(model, base):
    return [key for key in model.model_fields if key not in base.model_fields]


def any_of(keys):
    return rf"({'|'.join(keys)})\b"


@pytest.mark.parametrize("engine", ENGINES, ids=lambda engine: engine.__name__)
def test_an_engine(engine):
    chance, trial, keys = random.Random(engine.__name__), layer_trial(), own_keys(engine, Layer)
    plain = tags_of(engine) | ({"tables": _TABLES} if "tables" in keys else {})
    trial.check(engine(**plain), any_of(key for key in Layer.model_fields if key not in ("amp_envelope", "pitch_lfo")))
    given = GIVEN | ({"speed": [8]} if "vowels" in keys else {})  # to reach the recording's consonants and its end
    cases = [{}, *(drawn(engine, chance, given, keys) for _ in range(DRAWS)), *CASES.get(plain["engine"], ())]
    assert_as_declared(trial, [engine(**plain | case) for case in cases], any_of(keys))


def test_adsynths_voices():
    chance, keys = random.Random(1), own_keys(Voice, Shaped)
    given = GIVEN | {key: [None] for key in ("amp_envelope", "pitch_envelope")}
    voices = [[drawn(Voice, chance, given, keys)] for _ in range(DRAWS)]
    voices += [[{"modulator": {"type": kind}}] for kind in ("pulse", "frequency", "ring")]
    voices += [
        [{"wave": "white_noise", "unison": 2, "modulator": {}}],
        [{"wave": "saw", "muted": True}, {"waveform_of": 0}],
        [{"wave": "saw", "muted": True}, {"modulator": {"from_voice": 0}}],
        [{"wave": "saw", "modulator": {"wave": "saw"}, "muted": True}, {"modulator": {"waveform_of": 0}}],
    ]
    layers = [AddLayer(voices=each) for each in voices]
    layers += [AddLayer(**SAW, resonance={}, filter={"cutoff_hz": 900}), AddLayer(resonance={})]
    assert_as_declared(layer_trial(), layers, "(?!amp_envelope|pitch_lfo|instant_onset)")


@pytest.mark.parametrize("key", [key for key, info in parameters_of(Layer).items() if info.models and key != "filter"])
def test_an_envelope_an_lfo_or_the_punch(key):
    chance, model = random.Random(key), parameters_of(Layer)[key].models[0]
    quick = {name: min(value, 0.05) if name.endswith("_s") else value for name, value in model.starting_values.items()}
    groups = [{}, quick, *(drawn(model, chance, {}) for _ in range(2 * DRAWS))]
    if "points" in model.model_fields:
        points = [[0, 0.2], [0.02, 1], [0.03, 0.5], [0.04, 0]]
        groups += [{"points": points, "sustain_point": point} for point in (0, 2, 3)]
    layers = [AddLayer(**SAW, filter={"cutoff_hz": 700}, **{key: group}) for group in groups]
    assert_as_declared(layer_trial(), [*layers, AddLayer(**SAW, **{key: model.starting_values})], any_of([key]))


def test_every_filter():
    chance, kinds = random.Random(1), parameters_of(Filter)["type"].choices
    filters = [{"cutoff_hz": 1300}, *(drawn(Filter, chance, GIVEN) | {"type": kind} for kind in reversed(kinds))]
    assert_as_declared(layer_trial(), [AddLayer(**SAW, filter=each) for each in filters], any_of(["filter"]))


@pytest.mark.parametrize("effect", EFFECTS, ids=lambda effect: effect.__name__)
def test_an_effect(effect):
    """Its wet signal. The mixer's share, which all effects have, is tried in an instrument."""
    chance, keys = random.Random(effect.__name__), own_keys(effect, Effect)
    bands = [[{"type": kind}, {"gain_db": 6, "enabled": False}] for kind in ("peak", "notch")]
    given = GIVEN | {"bands": bands, "rate_hz": [3], "cutoff_hz": [300]}
    effects = [effect(), *(effect(**drawn(effect, chance, given, keys)) for _ in range(DRAWS))]
    trial = Trial(functools.partial(explained, key="effects"), effect_sound, f"{UNHEARD}|latch_q")  # it needs Q to move
    assert_as_declared(trial, effects, any_of(keys))


def test_each_reason_is_about_a_parameter_and_reads_as_a_line():
    for instrument in (*instruments(), *factory_instruments()[::5]):
        part = Part.model_construct(instrument=instrument)
        for path, inactive in inactive_in_part(part, instrument, ()).items():
            paths.value_at(part, path.split("."), path)  # raises for a key that there is not
            assert inactive.reason[0].isupper() and not {"_", "`"} & set(inactive.reason)
