"""ADsynth: the layer, its voices and their modulators."""

import math

from engines.common.source import LAYER_RMS
from synth.formats.zyn import envelopes, lfos, modulation
from synth.formats.zyn.envelopes import TICK_S, Stages
from synth.formats.zyn.filters import IN_VOICE, filter_settings
from synth.formats.zyn.lfos import Swing
from synth.formats.zyn.modulation import Settings, present
from synth.formats.zyn.oscillator import oscillator, resonance
from synth.formats.zyn.tree import Branch, clamp, tidy

_VOICES = 8
_SILENT_DB = -60
_MODULATIONS = {1: "morph", 2: "ring", 3: "phase", 4: "frequency", 5: "pulse"}
_SOURCES = ("table", "white_noise", "pink_noise", "constant")
# The original's signal over ours, whose waves and noises all have the power of a sine that peaks at 1.
_SOURCE_GAINS = {"table": 0.5, "white_noise": math.sqrt(2 / 3), "pink_noise": 0.3115, "constant": 1}
_TABLE_RMS = math.sqrt(1 / 8)
_PHASE_STEPS = 262144  # of the modulator's amount, in one cycle

_AMP_STAGES = Stages(0, 6.978, 6.978, stretch=64, forced_release=True)
_PITCH_STAGES = Stages(0.127, 0, 0.499, start=30)
_FILTER_STAGES = Stages(0.97, 0.97, 0.009, start=90, peak=40, end=40)
_MODULATOR_AMP_STAGES = Stages(1.876, 3.62, 6.978, stretch=64, forced_release=True)
_MODULATOR_PITCH_STAGES = Stages(3.62, 0, 1.876, start=20, end=40)
_AMP_SWING = Swing(11.25, 32, delay_s=0.94, hears_release=False)
_PITCH_SWING = Swing(1.19, 40, start_phase=0, hears_release=False)
_FILTER_SWING = Swing(1.19, 20, hears_release=False)


def add_layer(parameters: Branch) -> Settings:
    """From `ADD_SYNTH_PARAMETERS`."""
    amplitude, frequency, section = modulation.sections(parameters)
    width = frequency.integer("bandwidth", 64) / 64 - 1
    shaping = modulation.add_shaping(parameters, filter_settings(section.branch("FILTER"), source_rms=_TABLE_RMS))
    layer = {
        "engine": "add",
        **shaping,
        "volume_db": modulation.decibels(shaping["volume_db"] + 20 * math.log10(_TABLE_RMS / LAYER_RMS)),
        "voices": _Voices(parameters).converted() or [{"muted": True}],
        "fade_in_s": 0,  # each voice has its own
        "detune_scale": tidy(2 ** (5 * width * abs(width) ** 0.2)),
        "resonance": resonance(parameters.branch("RESONANCE")),
        "shared_randomness": amplitude.integer("harmonic_randomness_grouping", 0) != 0,
    }
    return present(layer)


class _Voices:
    """Voices that are off, or silent and modulate nothing, are left out: so references are renumbered."""

    def __init__(self, parameters: Branch) -> None:
        self.branches = [parameters.branch("VOICE", id) for id in range(_VOICES)]
        self.is_stereo = parameters.flag("stereo", True)
        self.detune_type = parameters.branch("FREQUENCY_PARAMETERS").integer("detune_type", 1)
        adjustment = parameters.branch("AMPLITUDE_PARAMETERS").integer("fadein_adjustment", 20)
        self.fade_in_s = tidy(min(TICK_S / 3 * (adjustment / 20) ** 2, TICK_S))
        self.ids: list[int] = []
        for id, voice in reversed(list(enumerate(self.branches))):
            is_on = voice.flag("enabled", id == 0 and not parameters)
            if is_on and (_volume_db(voice) != _SILENT_DB or id in map(self.modulating, self.ids)):
                self.ids.insert(0, id)
        self.lenders: dict[tuple[str, int], int] = {}

    def converted(self) -> list[Settings]:
        return [self.voice(id) for id in self.ids]

    def modulating(self, id: int) -> int:
        """The voice whose output modulates this one, or -1."""
        voice = self.branches[id]
        return voice.branch("FM_PARAMETERS").integer("input_voice", -1, -1, id - 1) if _modulation(voice) else -1

    def wave(self, id: int, entry: str) -> Settings:
        """The first voice to use an oscillator spells it out, whoever's it is, and later ones borrow it."""
        owner = self.branches[id].integer(entry, -1, -1, id - 1)
        owner, index = id if owner < 0 else owner, self.ids.index(id)
        if (lender := self.lenders.setdefault((entry, owner), index)) != index:
            return {"waveform_of": lender}
        holder = self.branches[owner]
        holder = holder if entry == "ext_oscil" else holder.branch("FM_PARAMETERS").branch("MODULATOR")
        return oscillator(holder.branch("OSCIL"))

    def voice(self, id: int) -> Settings:
        voice, source = self.branches[id], _source(self.branches[id])
        amplitude, frequency, _ = modulation.sections(voice)
        delay_s = max(0, math.floor((50 ** (voice.integer("delay", 0) / 127) - 1) / 10 / TICK_S) - 1) * TICK_S
        settings: Settings = {
            "velocity_sensing": modulation.velocity_power(amplitude.integer("velocity_sensing", 127)),
            "inverted": amplitude.flag("volume_minus", False),
            "delay_s": tidy(delay_s),
            "fade_in_s": self.fade_in_s,
            "bypass_filter": voice.flag("filter_bypass", False),
        }
        if _volume_db(voice) == _SILENT_DB:
            settings["muted"] = True
        else:
            gain = _SOURCE_GAINS[source] / _SOURCE_GAINS["table"]
            settings["volume_db"] = modulation.decibels(_volume_db(voice) + 20 * math.log10(gain))
        if self.is_stereo:
            settings |= modulation.pan(amplitude, overshoots=True)
        if source == "table":
            settings |= self.wave(id, "ext_oscil") | modulation.pitch_response(frequency)
            settings |= modulation.tuned(modulation.detune(frequency, self.detune_type))
            settings |= {
                "phase": _phase(voice, "oscil_phase"),
                "resonance": voice.flag("resonance", True),
                "antialias": False,
                "modulator": self.modulator(id),
            }
        else:
            settings["wave"] = source
        return present(settings | self.unison(voice) | _shaping(voice, delay_s))

    def unison(self, voice: Branch) -> Settings:
        is_pulse = _modulation(voice) == "pulse"
        size = voice.integer("unison_size", 1, 1, 32 if is_pulse else 127 if _source(voice) == "table" else 2)
        settings: Settings = {}
        if size > 1 or is_pulse:
            settings["unison_phase_randomness"] = tidy(voice.integer("unison_phase_randomness", 127) / 127)
            settings["unison_invert_every"] = voice.integer("unison_invert_phase", 0) * self.is_stereo
        if size > 1:
            settings |= {
                "unison": size,
                "unison_spread_cents": tidy(200 * (voice.integer("unison_frequency_spread", 60) / 127) ** 2),
                "stereo_spread": tidy(2 * voice.integer("unison_stereo_spread", 64) / 127 * self.is_stereo),
                "unison_vibrato": tidy(voice.integer("unison_vibratto", 64) / 127),
                "unison_vibrato_hz": tidy(4 / 16 ** (1 - voice.integer("unison_vibratto_speed", 64) / 127)),
            }
        return settings

    def modulator(self, id: int) -> Settings | None:
        voice = self.branches[id]
        kind, section, source = _modulation(voice), voice.branch("FM_PARAMETERS"), self.modulating(id)
        if not kind:
            return None
        if source < 0:
            gain = _SOURCE_GAINS["table"]
        else:  # the original adds a stereo voice's channels, where we take their mean
            gain = _SOURCE_GAINS[_source(self.branches[source])] * (1 + self.is_stereo) * (source in self.ids)
        settings = {
            "type": kind,
            "velocity_sensing": modulation.velocity_power(section.integer("velocity_sensing", 64)),
            **_depth(kind, section, gain),
        }
        if not any(settings.get(depth) for depth in ("mix", "index_rad", "deviation_hz")) and kind != "pulse":
            return None
        if kind == "pulse":
            settings |= {"pulse_width": _phase(voice, "oscil_phase"), "pulse_paired": False}
        if section.flag("amp_envelope_enabled", False):
            branch = section.branch("AMPLITUDE_ENVELOPE")
            settings["amp_envelope"] = envelopes.amp_envelope(branch, _MODULATOR_AMP_STAGES, 0, is_modulator=True)
        if source >= 0:
            return settings | ({"from_voice": self.ids.index(source)} if source in self.ids else {})
        settings |= self.wave(id, "ext_fm_oscil") | {"phase": _phase(voice, "oscil_fm_phase")}
        return present(settings | _modulator_pitch(section.branch("MODULATOR"), self.detune_type))


def _source(voice: Branch) -> str:
    return _SOURCES[voice.integer("type", 0, high=len(_SOURCES) - 1)]


def _modulation(voice: Branch) -> str | None:
    return _MODULATIONS.get(voice.integer("fm_enabled", 0)) if _source(voice) == "table" else None


def _phase(voice: Branch, entry: str) -> float:
    return (voice.integer(entry, 64) - 64) / 128


def _volume_db(voice: Branch) -> float:
    amplitude = voice.branch("AMPLITUDE_PARAMETERS")
    volume_db = modulation.stored_real(amplitude, "volume")
    return 60 * (amplitude.integer("volume", 0 if amplitude else 100) / 127 - 1) if volume_db is None else volume_db


def _shaping(voice: Branch, delay_s: float) -> Settings:
    """The envelopes, LFOs and filter that are switched on."""
    amplitude, frequency, section = modulation.sections(voice)
    shaping: Settings = {}
    if amplitude.flag("amp_envelope_enabled", False):
        shaping["amp_envelope"] = envelopes.amp_envelope(amplitude.branch("AMPLITUDE_ENVELOPE"), _AMP_STAGES, TICK_S)
    if amplitude.flag("amp_lfo_enabled", False):
        shaping["amp_lfo"] = lfos.amp_lfo(amplitude.branch("AMPLITUDE_LFO"), _AMP_SWING)
    if _source(voice) == "table" and frequency.flag("freq_envelope_enabled", False):
        shaping["pitch_envelope"] = envelopes.pitch_envelope(frequency.branch("FREQUENCY_ENVELOPE"), _PITCH_STAGES)
    if _source(voice) == "table" and frequency.flag("freq_lfo_enabled", False):
        shaping["pitch_lfo"] = lfos.pitch_lfo(frequency.branch("FREQUENCY_LFO"), _PITCH_SWING)
    if voice.flag("filter_enabled", False):
        settings = filter_settings(section.branch("FILTER"), IN_VOICE, _SOURCE_GAINS[_source(voice)])
        shaping["filter"] = modulation.played_filter(settings, section)
        if section.flag("filter_envelope_enabled", False):
            shaping["filter_envelope"] = envelopes.filter_envelope(section.branch("FILTER_ENVELOPE"), _FILTER_STAGES)
        if section.flag("filter_lfo_enabled", False):
            shaping["filter_lfo"] = lfos.filter_lfo(section.branch("FILTER_LFO"), _FILTER_SWING)
    for name in ("amp_lfo", "pitch_lfo", "filter_lfo"):
        if lfo := shaping.get(name):  # the original counts its delay from the note, and we from the voice
            lfo["delay_s"] = tidy(max(0, lfo["delay_s"] - delay_s))
    return shaping


def _depth(kind: str, section: Branch, gain: float) -> Settings:
    """How deep the modulation is at 440 Hz, for a modulating signal that is `gain` times ours."""
    percent = modulation.stored_real(section, "volume")
    if percent is None or percent < 0:
        percent = 100 * section.integer("volume", 0) / 127 if section else 70
    damping = section.integer("volume_damp", 64) / 64
    if kind in ("morph", "ring"):
        level = gain / _SOURCE_GAINS["table"] if kind == "morph" else gain
        return {"mix": tidy(min(percent / 100, 1)), "level": tidy(level), "depth_tracking": tidy(1 - damping)}
    cycles = gain * 4 * math.expm1(0.1471280603 * min(percent, 200)) / _PHASE_STEPS
    if kind == "frequency":
        return {"deviation_hz": tidy(min(cycles * 44100, 1e8)), "depth_tracking": tidy(1 - damping)}
    return {"index_rad": tidy(min(cycles * math.tau, 1e5)), "depth_tracking": tidy(-damping)}


def _modulator_pitch(branch: Branch, detune_type: int) -> Settings:
    offset = modulation.detune(branch, detune_type)
    octaves = clamp(int(offset.coarse_cents / 1200), -8, 8)
    settings: Settings = {"ratio": 2.0**octaves, "detune_cents": round(offset.cents - 1200 * octaves, 4)}
    if branch.flag("fixed_freq", False):
        settings["fixed_hz"] = 440
    if branch.flag("freq_envelope_enabled", False):
        envelope = branch.branch("FREQUENCY_ENVELOPE")
        settings["pitch_envelope"] = envelopes.pitch_envelope(envelope, _MODULATOR_PITCH_STAGES)
    return settings
