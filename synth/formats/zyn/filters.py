"""A `FILTER` element as the settings of a `Filter`, with real cutoffs, Qs and decibels."""

import math
from typing import Any, NamedTuple

from dsp.filters.circuit import CLEAN_DRIVE, HIGHEST_Q, LOWEST_HZ, LOWEST_Q, MOST_LOOP_GAIN, MOST_STAGES
from dsp.filters.filter import HIGHEST_HZ
from dsp.filters.vowels import MOST_FORMANTS
from synth.formats.zyn.envelopes import TICK_S
from synth.formats.zyn.tree import Branch, clamp, tidy

Settings = dict[str, Any]


class Place(NamedTuple):
    """What a filter is, where its element is missing."""

    type_code: int
    cutoff_hz: float
    q: float


IN_LAYER = Place(2, 30313, 1.084)
IN_VOICE = Place(2, 30313, 3.773)
IN_EFFECT = Place(0, 1000, 4.879)

_FORMANT, _SVF, _LADDER, _COMB = 1, 2, 3, 4
_ANALOG_TYPES = (
    "lowpass_1pole",
    "highpass_1pole",
    "lowpass",
    "highpass",
    "bandpass",
    "notch",
    "peak",
    "low_shelf",
    "high_shelf",
)
_GLIDE_S = 0.005


class _Stored(NamedTuple):
    """The original's own values, whose meaning depends on the circuit."""

    cutoff_hz: float
    q: float
    gain_db: float
    tracking: float


def filter_settings(branch: Branch, place: Place = IN_LAYER, source_rms: float = CLEAN_DRIVE) -> Settings:
    """`source_rms` is the level of the original's signal where ours is 1. Only circuits that saturate mind it."""
    stored = _stored(branch, place)
    kind = _type(branch, place)
    stages = min(branch.integer("stages", 0) + 1, MOST_STAGES)
    cutoff_hz, q, gain_db = stored.cutoff_hz, stored.q, stored.gain_db
    if kind.startswith("svf"):
        cutoff_hz *= 2 / math.pi  # where it really resonates
        gain_db = min(gain_db, gain_db / 2)
        own = {"stages": stages, "glide_s": _GLIDE_S, "glide_from_hz": tidy(2000 / math.pi), "ceiling_hz": HIGHEST_HZ}
    elif kind.startswith("ladder"):
        own = {"glide_s": 0, "ceiling_hz": 13800, "drive_db": _drive_db(source_rms, gain_db)}
    elif kind.startswith("comb"):
        cutoff_hz /= 2  # the first peak or notch
        own = {"glide_s": 0, "drive_db": _drive_db(source_rms, gain_db)}
        # The gain acts on the output, and again on the input, but not on the copy of it that is fed forward.
        if kind == "comb_feedforward":
            q /= 10 ** (3 * gain_db / 20)
        if gain_db and (kind == "comb_both" or _comb_loop_gain(q) > MOST_LOOP_GAIN):
            branch.warn("the depth of a comb filter's notches differs, as its gain is not 0 dB")
        gain_db *= 2
    else:
        gain_db *= 2 if kind in ("peak", "low_shelf", "high_shelf") else 1
        own = {"stages": stages, "glide_s": _GLIDE_S, "latch_q": True}
    # The resonance controller multiplies the stored Q, so the real one follows by the slope of their law.
    sharper, flatter = (_real_q(kind, q * factor, stages) for factor in (4, 1 / 4))
    settings = {
        "type": kind,
        "cutoff_hz": tidy(clamp(cutoff_hz, LOWEST_HZ, HIGHEST_HZ)),
        "q": tidy(clamp(_real_q(kind, q, stages), LOWEST_Q, HIGHEST_Q)),
        "q_scale": round(clamp(math.log(sharper / flatter, 16), 0, 4), 3),
        "gain_db": tidy(clamp(gain_db, -120, 120)),
        "key_tracking": tidy(clamp(stored.tracking, -8, 8)),
    }
    return settings | own | ({"formant": _vowels(branch.branch("FORMANT_FILTER"))} if kind == "formant" else {})


def _stored(branch: Branch, place: Place) -> _Stored:
    if not branch:
        return _Stored(place.cutoff_hz, place.q, 0, 0)
    if branch.version < (3, 0, 2) and branch.real("basefreq", -1.0) < 0:
        return _Stored(
            1000 * 2 ** (5 * (branch.integer("freq", 0) / 64 - 1)),
            1000 ** ((branch.integer("q", 0) / 127) ** 2) - 0.9,
            30 * (branch.integer("gain", 0) / 64 - 1),
            branch.integer("freq_track", 0) / 64 - 1,
        )
    return _Stored(
        branch.real("basefreq", 1000.0),
        clamp(branch.real("baseq", 10.0), LOWEST_Q, HIGHEST_Q),
        clamp(branch.real("gain", 0.0), -120, 120),
        branch.real("freq_tracking", 0.0) / 100,
    )


def _type(branch: Branch, place: Place) -> str:
    category, code = branch.integer("category", 0), branch.integer("type", place.type_code)
    if category == _FORMANT:
        return "formant"
    if category == _SVF:
        return {1: "svf_highpass", 2: "svf_bandpass", 3: "svf_notch"}.get(code, "svf_lowpass")
    if category == _LADDER:
        return {0: "ladder_highpass", 1: "ladder_bandpass"}.get(code, "ladder_lowpass")
    if category == _COMB:
        return {1: "comb_feedforward", 2: "comb_both"}.get(code, "comb_feedback")
    if code >= len(_ANALOG_TYPES):
        branch.warn(f"filter type {code} is unknown: a low-pass takes its place")
        return "lowpass"
    return _ANALOG_TYPES[code]


def _real_q(kind: str, q: float, stages: int) -> float:
    if kind.startswith("svf"):
        return 1 / (1 - 2 / math.pi * math.atan(math.sqrt(q)))
    if kind.startswith("ladder"):
        return _loop_q((q / 1000) ** (1 / 3) + 0.075)
    if kind.startswith("comb"):
        return _loop_q(_comb_loop_gain(q))
    shared = q ** (1 / stages) if q > 1 else q
    if kind == "peak":
        return 3 * shared
    return math.sqrt(shared) if kind in ("notch", "low_shelf", "high_shelf") else q


def _comb_loop_gain(q: float) -> float:
    return (0.0015 * q) ** (1 / 3)


def _loop_q(loop_gain: float) -> float:
    return 0.5 / max(1 - loop_gain / MOST_LOOP_GAIN, math.sqrt(0.5 / HIGHEST_Q)) ** 2


def _drive_db(source_rms: float, gain_db: float) -> float:
    return tidy(clamp(20 * math.log10(max(source_rms, 1e-9) / CLEAN_DRIVE) + gain_db, -60, 60))


def _vowels(branch: Branch) -> Settings:
    length = max(branch.integer("sequence_size", 3, high=8), 1)
    slots = [branch.branch("SEQUENCE_POS", slot).integer("vowel_id", slot % 6, high=5) for slot in range(length)]
    slots.insert(0, slots.pop())  # at 1 kHz the original speaks its last slot
    used = list(dict.fromkeys(slots))
    turns_per_octave = 0.1 ** ((branch.integer("sequence_stretch", 40) - 32) / 48)
    share = (1 - branch.integer("formant_slowness", 64) / 128) ** 3  # of the way, in each tick
    return {
        "vowels": [_formants(branch, vowel) for vowel in used],
        "sequence": [] if slots == used else [used.index(vowel) for vowel in slots],
        "vowels_per_octave": tidy(turns_per_octave * length * (-1 if branch.flag("sequence_reversed", False) else 1)),
        "clearness": tidy(10 ** ((branch.integer("vowel_clearness", 64) - 32) / 48)),
        "slowness_s": tidy(-TICK_S / math.log1p(-share)) if share < 1 else 0,
    }


def _formants(branch: Branch, vowel: int) -> list[Settings]:
    centre_hz = 100 * 100 ** (branch.integer("center_freq", 64) / 127)
    span_octaves = 0.25 + 10 * branch.integer("octaves_freq", 64) / 127
    count = branch.integer("num_formants", 3, low=1, high=MOST_FORMANTS)
    formants = (branch.branch("VOWEL", vowel).branch("FORMANT", index) for index in range(count))
    return [
        {
            "hz": tidy(centre_hz * 2 ** (span_octaves * (formant.integer("freq", 64) / 127 - 0.5))),
            "gain_db": tidy(80 * (formant.integer("amp", 127) / 127 - 1)),
            "q": tidy(25 ** ((formant.integer("q", 64) - 32) / 64)),
        }
        for formant in formants
    ]
