"""What the three engines share: level, pan, velocity, detune, punch, and the envelopes and LFOs around a filter.

`add_shaping`, `pad_shaping` and `sub_shaping` give every key of a `Layer`. Their `volume_db` is the original's gain
from the engine's raw signal to each channel at the centre.
"""

import math
from typing import Any, NamedTuple

from synth.formats.zyn import envelopes, lfos
from synth.formats.zyn.envelopes import MOST_STRETCH, THE_KEY, TICK_S, KeyFollow, Stages
from synth.formats.zyn.lfos import Swing
from synth.formats.zyn.tree import Branch, clamp, tidy

Settings = dict[str, Any]

_DOUBLE_DB = 20 * math.log10(2)  # the original's pan law halves both channels at the centre
_FADE_IN_S = 0.0007  # the original times its fade by zero crossings: 0.2 to 1.9 ms

_AMP_STAGES = Stages(0, 0.127, 0.041, stretch=64, forced_release=True)
_PITCH_STAGES = Stages(0.254, 0, 0.499)
_FILTER_STAGES = Stages(0.127, 0.97, 0.499, forced_release=True)
_SUB_PITCH_STAGES = Stages(0.254, 0, 0.499, start=30, stretch=64)
_SUB_BANDWIDTH_STAGES = Stages(0.97, 0, 0.499, start=100, stretch=64)


class Detune(NamedTuple):
    coarse_cents: float
    fine_cents: float

    @property
    def cents(self) -> float:
        return self.coarse_cents + self.fine_cents


def present(settings: Settings) -> Settings:
    """Without the keys whose value is None."""
    return {name: value for name, value in settings.items() if value is not None}


def decibels(value: float) -> float:
    """Within the range of a layer's `volume_db`."""
    return tidy(clamp(value, -120, 60))


def velocity_power(code: int) -> float:
    """The power that a sensing code raises the velocity to."""
    return 0 if code >= 127 else tidy(8 ** ((64 - code) / 64))


def detune(branch: Branch, inherited_type: int = 1) -> Detune:
    """The entries `detune` and `coarse_detune`, on the scale that `detune_type` chooses."""
    octaves, steps = divmod(branch.integer("coarse_detune", 0, high=16383), 1024)
    octaves, steps = octaves - 16 * (octaves >= 8), steps - 1024 * (steps > 512)
    fine = branch.integer("detune", 8192, high=16383) / 8192 - 1
    size = abs(fine)
    scales = {
        2: (10, 10 * size),
        3: (100, (10 ** (3 * size) - 1) / 10),
        4: (1200 * math.log2(1.5), 1200 * (2 ** (12 * size) - 1) / 4095),
    }
    step_cents, fine_cents = scales.get(branch.integer("detune_type", 0) or inherited_type, (50, 35 * size))
    return Detune(1200 * octaves + steps * step_cents, math.copysign(fine_cents, fine))


def tuned(offset: Detune) -> Settings:
    return {
        "transpose_semitones": tidy(clamp(offset.coarse_cents / 100, -512, 512)),
        "detune_cents": tidy(offset.fine_cents),
    }


def key_tracking(frequency: Branch) -> float:
    """Octaves of pitch for each octave of keys."""
    if not (frequency.flag("fixed_freq", False) or frequency.integer("fixed_freq", 0)):  # PADsynth's is an integer
        return 1
    code = frequency.integer("fixed_freq_et", 0)
    return (2 ** ((code - 1) / 63) - 1) * (math.log2(3) if code > 64 else 1) if code else 0


def pitch_response(frequency: Branch) -> Settings:
    """How a pitch answers the keys and the wheel."""
    offset = frequency.integer("offset_hz", 64) / 64 - 1
    return {
        "key_tracking": tidy(key_tracking(frequency)),
        "bend_scale": tidy((frequency.integer("bend_adjust", 88) - 64) / 24),
        "offset_hz": tidy(15 * offset * math.sqrt(abs(offset))),
    }


def pan(amplitude: Branch, *, right_end: int = 128, overshoots: bool = False) -> Settings:
    """Higher codes move left, and 0 is random. ADsynth's random pan `overshoots`: half its draws are beyond left."""
    code = amplitude.integer("panning", 64)
    if code:
        return {"pan": tidy(1 - 2 * code / right_end)}
    return {"pan": -1, "pan_randomness": 2} if overshoots else {"pan_randomness": 1}


def punch(amplitude: Branch) -> Settings | None:
    strength = amplitude.integer("punch_strength", 0)
    if not strength:
        return None
    return {
        "gain_db": tidy(30 * strength / 127),
        "time_s": tidy(0.0001 * 10 ** (3 * amplitude.integer("punch_time", 60) / 127)),
        "stretch": tidy(amplitude.integer("punch_stretch", 64) / 64),
        "velocity_sensing": velocity_power(amplitude.integer("punch_velocity_sensing", 72)),
    }


def played_filter(settings: Settings, section: Branch, follow: KeyFollow = THE_KEY, prefix: str = "") -> Settings:
    """A filter's settings, with the answer to velocity from its `FILTER_PARAMETERS`, tracking what the engine does."""
    played = dict(settings)
    amount = section.integer(f"{prefix}velocity_sensing_amplitude", 0)
    power = velocity_power(section.integer(f"{prefix}velocity_sensing", 64))
    if amount and power:
        played |= {"velocity_octaves": tidy(6 * amount / 127), "velocity_sensing": power}
    if tracking := settings.get("key_tracking"):
        shift = 2 ** clamp(tracking * follow.offset_octaves, -32, 32)
        played["key_tracking"] = tidy(clamp(tracking * follow.slope, -MOST_STRETCH, MOST_STRETCH))
        played["cutoff_hz"] = tidy(clamp(settings["cutoff_hz"] * shift, 0.1, 1e6))
    return played


def stored_real(branch: Branch, name: str) -> float | None:
    """A value in the real form that came with version 3.0.3, or None if the file has the old code."""
    return branch.real(name, None) if branch.version >= (3, 0, 3) else None


def add_shaping(parameters: Branch, filter_settings: Settings | None) -> Settings:
    """From `ADD_SYNTH_PARAMETERS`, around the converted `FILTER`."""
    amplitude = parameters.branch("AMPLITUDE_PARAMETERS")
    volume_db = stored_real(amplitude, "volume")
    if volume_db is None:
        volume_db = 2 * _DOUBLE_DB + _level_db(amplitude.integer("volume", 0 if amplitude else 90))
    elif parameters.version < (3, 0, 5):
        volume_db += 2 * _DOUBLE_DB
    return _table_shaping(parameters, filter_settings, volume_db, THE_KEY) | pan(amplitude, overshoots=True)


def pad_shaping(parameters: Branch, filter_settings: Settings | None) -> Settings:
    """From `PAD_SYNTH_PARAMETERS`, around the converted `FILTER`."""
    amplitude, frequency, _ = sections(parameters)
    volume_db = 2 * _DOUBLE_DB + _level_db(amplitude.integer("volume", 90))
    shaping = _table_shaping(parameters, filter_settings, volume_db, KeyFollow(key_tracking(frequency)))
    return shaping | pan(amplitude) | pitch_response(frequency)


def sub_shaping(parameters: Branch, filter_settings: Settings | None) -> Settings:
    """From `SUB_SYNTH_PARAMETERS`, with `bandwidth_envelope`. The raw signal is the bands over their levels' sum."""
    amplitude, frequency, section = sections(parameters)
    volume_db, sensing = stored_real(amplitude, "volume"), stored_real(amplitude, "velocity_sensing")
    if volume_db is None:
        volume_db = _level_db(amplitude.integer("volume", 0 if amplitude else 96))
    if sensing is None or sensing < 0:
        sensing = 100 * amplitude.integer("velocity_sensing", 0 if amplitude else 90) / 127
    offset = detune(frequency)
    # A fixed frequency counts the key once more than it tracks it.
    slope = 1 + key_tracking(frequency) if frequency.flag("fixed_freq", False) else 1
    follow = KeyFollow(slope, offset.cents / 1200)
    shaping = {
        "volume_db": decibels(volume_db),  # its own gain of 2 makes up for the pan law
        "velocity_sensing": velocity_power(int(sensing)),  # the original takes this percentage for a code
        "fade_in_s": tidy(10 / 44100),
        "amp_envelope": envelopes.amp_envelope(amplitude.branch("AMPLITUDE_ENVELOPE"), _AMP_STAGES, -TICK_S, follow),
    }
    if frequency.flag("freq_envelope_enabled", False):
        branch = frequency.branch("FREQUENCY_ENVELOPE")
        shaping["pitch_envelope"] = envelopes.pitch_envelope(branch, _SUB_PITCH_STAGES, follow)
    if frequency.flag("band_width_envelope_enabled", False):
        branch = frequency.branch("BANDWIDTH_ENVELOPE")
        shaping["bandwidth_envelope"] = envelopes.bandwidth_envelope(branch, _SUB_BANDWIDTH_STAGES, follow)
    if filter_settings is not None and section.flag("enabled", False):
        shaping["filter"] = played_filter(filter_settings, section, follow, prefix="filter_")
        shaping["filter_envelope"] = envelopes.filter_envelope(
            section.branch("FILTER_ENVELOPE"), _FILTER_STAGES, follow
        )
    return present(shaping) | pan(amplitude, right_end=127) | tuned(offset) | pitch_response(frequency)


def sections(parameters: Branch) -> tuple[Branch, Branch, Branch]:
    amplitude, frequency, section = (parameters.branch(f"{x}_PARAMETERS") for x in ("AMPLITUDE", "FREQUENCY", "FILTER"))
    return amplitude, frequency, section


def _level_db(code: int) -> float:
    return 60 * (code / 96 - 1)


def _table_shaping(parameters: Branch, filter_settings: Settings | None, gain_db: float, follow: KeyFollow) -> Settings:
    amplitude, frequency, section = sections(parameters)
    shaping = {
        "volume_db": decibels(gain_db - _DOUBLE_DB),
        "velocity_sensing": velocity_power(amplitude.integer("velocity_sensing", 64)),
        "fade_in_s": tidy(min(_FADE_IN_S * (amplitude.integer("fadein_adjustment", 20) / 20) ** 2, TICK_S)),
        "punch": punch(amplitude),
        "amp_envelope": envelopes.amp_envelope(amplitude.branch("AMPLITUDE_ENVELOPE"), _AMP_STAGES, TICK_S, follow),
        "amp_lfo": lfos.amp_lfo(amplitude.branch("AMPLITUDE_LFO"), Swing(6.49), follow),
        "pitch_envelope": envelopes.pitch_envelope(frequency.branch("FREQUENCY_ENVELOPE"), _PITCH_STAGES, follow),
        "pitch_lfo": lfos.pitch_lfo(frequency.branch("FREQUENCY_LFO"), Swing(3.71), follow),
    }
    if filter_settings is not None:
        shaping |= {
            "filter": played_filter(filter_settings, section, follow),
            "filter_envelope": envelopes.filter_envelope(section.branch("FILTER_ENVELOPE"), _FILTER_STAGES, follow),
            "filter_lfo": lfos.filter_lfo(section.branch("FILTER_LFO"), Swing(6.49), follow),
        }
    return present(shaping) | tuned(detune(frequency))
