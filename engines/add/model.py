"""An ADsynth layer: its parameters, and the records that it prepares."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from dsp.native.kernel import Kernel
from dsp.oscillator.resonance import Resonance
from dsp.params import number, setting
from engines.add.voice import MOST_VOICES, Voice
from engines.common.layer import Layer


class AddLayer(Layer):
    """ADsynth: detuned voices, each from a named wave or a list of harmonics."""

    engine: Literal["add"] = setting("add", "Which engine makes the sound.")
    voices: tuple[Voice, ...] = setting(
        (Voice.model_construct(),), "They add up; each alone has the layer's level.", min_length=1, max_length=MOST_VOICES
    )
    detune_scale: float = number(1, 0, 64, "Multiplies the voices' `detune_cents` and unison spreads.")
    resonance: Resonance | None = setting(None, "A fixed curve over frequency that weights the harmonics.")
    shared_randomness: bool = setting(False, "Voices that borrow a wave also share its random changes in each note.")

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
