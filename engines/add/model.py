"""An ADsynth layer: its parameters, and the records that it prepares."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from dsp.envelope import pack_envelope
from dsp.lanes import LANES
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup, aligned_zeros
from dsp.oscillator.oscillator import NEEDS_HARMONICS, Oscillator
from dsp.oscillator.resonance import Resonance
from dsp.oscillator.wavetable import build_table
from dsp.oversampling import OVERSAMPLING
from dsp.params import Inactive, Reasons, inside, keys_of, number, pack, setting
from dsp.scales import FACTOR
from engines.add.kernel import play_voices
from engines.add.noises import NOISE_STATE, pack_noise
from engines.add.oscillators import add_modulated_copies
from engines.add.records import (
    ADD,
    ADD_STATE,
    COPIES,
    MODULATOR,
    NO_VOICE,
    RESAMPLERS,
    VOICE,
    VOICE_STATE,
    VOICE_STATES,
)
from engines.add.tables import WAVEFORM, note_tables, pack_waveform
from engines.add.voice import MOST_VOICES, SOURCE, Modulator, Voice, source_of
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.common.shaping import PITCH_KEYS

_EMPTY = (0, 0)


class AddLayer(Layer):
    """ADsynth: detuned voices, each from a named wave or a list of harmonics."""

    kernel: ClassVar[Kernel] = play_voices

    engine: Literal["add"] = setting("add", "Which engine makes the sound.", "Engine")
    voices: tuple[Voice, ...] = setting(
        (Voice.model_construct(),),
        "They add up; each alone has the layer's level.",
        "Voices",
        min_length=1,
        max_length=MOST_VOICES,
        front=True,
    )
    detune_scale: float = number(
        1, 0, 64, "Multiplies the voices' `detune_cents` and unison spreads.", "Detune scale", FACTOR
    )
    resonance: Resonance | None = setting(
        None, "A fixed curve over frequency that weights the harmonics.", "Resonance", front=True
    )
    shared_randomness: bool = setting(
        False, "Voices that borrow a wave also share its random changes in each note.", "Shared randomness"
    )

    @model_validator(mode="after")
    def _refers_to_earlier_voices(self) -> Self:
        for index, voice in enumerate(self.voices):
            references = {"waveform_of": voice.waveform_of}
            if voice.modulator:
                references["modulator.from_voice"] = voice.modulator.from_voice
                references["modulator.waveform_of"] = voice.modulator.waveform_of
            for key, other in references.items():
                if other is not None and other >= index:
                    raise ValueError(f"voices.{index}.{key} must be an earlier voice, counted from 0, not {other}")
            lender = voice.modulator.waveform_of if voice.modulator else None
            if lender is not None and not self.voices[lender].modulator:
                raise ValueError(f"voices.{index}.modulator.waveform_of: voice {lender} has no modulator")
        return self

    def inactive(self) -> Reasons:
        yield from super().inactive()
        for index, voice in enumerate(self.voices):
            for keys, reason, is_hidden in self._inactive_in_voice(index, voice):
                yield Inactive(inside(f"voices.{index}", keys), reason, is_hidden)
        pitched = [voice for voice in self.voices if self._carrier(voice)[0].is_pitched]
        if not pitched:
            yield Inactive(f"{PITCH_KEYS} detune_scale resonance shared_randomness", "Needs a wave with a pitch")
        if all(voice.key_tracking == 0 for voice in pitched):
            yield Inactive("key_tracking reference_hz", "Needs a voice that tracks the keys")
        if all(voice.detune_cents == 0 and (voice.unison == 1 or voice.unison_spread_cents == 0) for voice in pitched):
            yield Inactive("detune_scale", "Needs a voice with detune or unison")
        if not any(voice.resonance and not self._carrier(voice)[0].has_one_harmonic() for voice in pitched):
            yield Inactive("resonance", "Needs a voice with Resonance on and more than one harmonic")
        lenders = [self._carrier(voice)[0] for voice in pitched if voice.waveform_of is not None]
        if not any(each.start_randomness or each.phase_randomness or each.level_randomness for each in lenders):
            yield Inactive("shared_randomness", "Needs a voice that borrows a wave with randomness")
        if all(voice.bypass_filter or voice.muted for voice in self.voices):
            yield Inactive("filter filter_envelope filter_lfo", "No voice passes through the filter")

    def followed_offsets(self) -> set[str]:
        offsets = super().followed_offsets().union({"bandwidth"}, *(voice.followed_offsets() for voice in self.voices))
        offsets |= {"resonance_center", "resonance_width"} if self.resonance else set()
        return offsets | {"modulation"} if any(map(self._modulator, self.voices)) else offsets

    def bypasses_filter(self) -> bool:
        return any(voice.bypass_filter for voice in self.voices)

    def kernels(self) -> tuple[Kernel, ...]:
        modulation = (add_modulated_copies,) if any(voice.modulator for voice in self.voices) else ()
        filters = (kernel for voice in self.voices for kernel in voice.filter_kernels())
        return *super().kernels(), build_table, *modulation, *filters

    def patch(self, setup: Setup) -> np.ndarray:
        voices = np.stack([self._pack_voice(index, setup) for index in range(len(self.voices))], dtype=VOICE)
        noise, bypasses = pack_noise(setup.sample_rate), self.bypasses_filter()
        return pack(self, ADD, voices=setup.span(voices), noise=noise, sample_rate=setup.sample_rate, bypasses=bypasses)

    def state(self, setup: Setup) -> np.ndarray:
        state = aligned_zeros(1, ADD_STATE)
        state["voices"] = setup.span(
            np.array([self._voice_states(voice, setup) for voice in self.voices], VOICE_STATES)
        )
        return state

    def _inactive_in_voice(self, index: int, voice: Voice) -> Reasons:
        """What depends on the layer or on the other voices."""
        modulators = [other.modulator for other in self.voices if other.modulator]
        if voice.muted and any(modulator.from_voice == index for modulator in modulators):
            heard = "volume_db velocity_sensing pan pan_randomness inverted bypass_filter"
            yield Inactive(heard, "The voice is off, and only modulates another")
        elif voice.muted:
            is_lent = any(other.waveform_of == index for other in self.voices)
            wave = f"waveform_of {keys_of(Oscillator)}"
            yield Inactive(keys_of(Voice, but=f"muted modulator {wave * is_lent}"), "The voice is off")
            is_lent = any(modulator.waveform_of == index for modulator in modulators)
            unused = inside("modulator", keys_of(Modulator, but=wave)) if is_lent else "modulator"
            yield Inactive(unused, "The voice is off")
        if index == 0:
            yield Inactive("waveform_of modulator.waveform_of modulator.from_voice", "Needs an earlier voice", True)
        lender = self._carrier(voice)[0]
        if not lender.is_pitched:
            unison = "unison_spread_cents unison_vibrato unison_vibrato_hz unison_phase_randomness"
            yield Inactive(f"{PITCH_KEYS} {unison} phase resonance antialias modulator", "Needs a wave with a pitch")
        if not self.resonance:
            yield Inactive("resonance", "Needs a resonance in the layer")
        if lender.has_one_harmonic():
            yield Inactive("resonance" if voice.modulator else "resonance antialias", NEEDS_HARMONICS)
        if not self.filter:
            yield Inactive("bypass_filter", "Needs a filter in the layer")
        if self.instant_onset:
            yield Inactive("fade_in_s", "Not with the layer's Instant onset")
        if self.detune_scale == 0:
            detuning = "detune_cents unison_spread_cents unison_vibrato unison_vibrato_hz"
            yield Inactive(detuning, "Needs some detune scale in the layer")

    def _carrier(self, voice: Voice) -> tuple[Voice, Resonance | None]:
        """The voice whose wave it plays, and the resonance on that."""
        lender = voice if voice.waveform_of is None else self._carrier(self.voices[voice.waveform_of])[0]
        return lender, self.resonance if voice.resonance else None

    def _modulator(self, voice: Voice) -> Modulator | None:
        """Noise has no phase to modulate."""
        return voice.modulator if source_of(self._carrier(voice)[0]) == SOURCE.table else None

    def _modulator_wave(self, modulator: Modulator) -> Modulator:
        lender = None if modulator.waveform_of is None else self.voices[modulator.waveform_of].modulator
        return self._modulator_wave(lender) if lender else modulator

    def _copies_per_member(self, voice: Voice) -> int:
        modulator = self._modulator(voice)
        return 2 if modulator and modulator.type == "pulse" else 1

    def _pack_voice(self, index: int, setup: Setup) -> np.ndarray:
        voice = self.voices[index]
        (lender, resonance), modulator = self._carrier(voice), self._modulator(voice)
        is_table = source_of(lender) == SOURCE.table
        return pack(
            voice,
            VOICE,
            source=source_of(lender),
            shaping=voice.pack_shaping(setup),
            waveform=pack_waveform(lender, resonance, setup) if is_table else np.zeros((), WAVEFORM),
            waveform_number=next(number for number, other in enumerate(self.voices) if other is lender),
            modulator=self._pack_modulator(modulator, setup) if modulator else np.zeros((), MODULATOR),
            copies_per_member=self._copies_per_member(voice),
            copy_gain=(voice.unison * self._copies_per_member(voice)) ** -0.5,
            oversampling=OVERSAMPLING if modulator and voice.antialias else 1,
            is_tapped=any(other.modulator and other.modulator.from_voice == index for other in self.voices),
        )

    def _pack_modulator(self, modulator: Modulator, setup: Setup) -> np.ndarray:
        has_table = modulator.from_voice is None
        return pack(
            modulator,
            MODULATOR,
            kernel=add_modulated_copies.address,
            fixed_hz=modulator.fixed_hz or 0,
            from_voice=NO_VOICE if has_table else modulator.from_voice,
            waveform=pack_waveform(self._modulator_wave(modulator), None, setup)
            if has_table
            else np.zeros((), WAVEFORM),
            amp_envelope=pack_envelope(modulator.amp_envelope, setup, rest=1),
            pitch_envelope=pack_envelope(modulator.pitch_envelope, setup),
        )

    def _voice_states(self, voice: Voice, setup: Setup) -> tuple[tuple[int, int], ...]:
        (lender, resonance), modulator = self._carrier(voice), self._modulator(voice)
        is_table = source_of(lender) == SOURCE.table
        has_modulator_table = modulator is not None and modulator.from_voice is None
        groups = -(-voice.unison * self._copies_per_member(voice) // LANES)
        return (
            setup.note_zeros(SLOTS, VOICE_STATE),
            setup.note_zeros(SLOTS * groups, COPIES),
            note_tables(lender, resonance, setup) if is_table else _EMPTY,
            note_tables(self._modulator_wave(modulator), None, setup) if modulator and has_modulator_table else _EMPTY,
            setup.note_zeros(SLOTS, RESAMPLERS) if modulator and voice.antialias else _EMPTY,
            _EMPTY if is_table else setup.note_zeros(SLOTS * voice.unison, NOISE_STATE),
            voice.filter_states(setup),
        )
