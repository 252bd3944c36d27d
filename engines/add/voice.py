"""The parameters of one ADsynth voice and of its modulator.

Every wave and noise has an RMS of sqrt(1/2), so a sine peaks at 1; `constant` is 1.
"""

from typing import Literal, Self

from pydantic import model_validator

from dsp.envelope import AmpEnvelope, PitchEnvelope
from dsp.oscillator.oscillator import Oscillator
from dsp.params import Inactive, Reasons, codes, keys_of, number, setting
from dsp.scales import (
    AUDIO_HZ,
    CENTS,
    DETUNE_CENTS,
    FACTOR,
    PLAIN,
    RADIANS,
    RATE_HZ,
    RATIO,
    SECONDS,
    SHARE,
    VELOCITY_POWER,
)
from engines.common.shaping import Shaped

MOST_VOICES = 16
_NEEDS_UNISON = "Needs a unison above 1"

Modulation = Literal["phase", "frequency", "morph", "ring", "pulse"]
MODULATION = codes(Modulation)
_DEPTH_KEYS = {"phase": "index_rad", "pulse": "index_rad", "frequency": "deviation_hz", "morph": "mix", "ring": "mix"}

Source = Literal["table", "white_noise", "pink_noise", "constant"]
SOURCE = codes(Source)


def source_of(oscillator: Oscillator) -> int:
    return int(getattr(SOURCE, oscillator.wave, SOURCE.table))


class Modulator(Oscillator):
    """A second oscillator, or an earlier voice, that acts on a voice's wave."""

    type: Modulation = setting(
        "phase", "What it does. `pulse` moves two copies of the wave against each other.", "Type", front=True
    )
    index_rad: float = number(
        1, 0, 100000, "Depth of `phase` and `pulse`: the phase swing for a sine.", "Index", RADIANS, front=True
    )
    deviation_hz: float = number(
        440,
        0,
        1e8,
        "Depth of `frequency`: the swing for a sine. It may pass through zero.",
        "Deviation",
        AUDIO_HZ.over(0, 20000, "cube"),
    )
    mix: float = number(
        1, 0, 1, "Depth of `morph` and `ring`: the share of the modulated signal.", "Mix", SHARE, front=True
    )
    level: float = number(1, 0, 16, "Gain of the modulating signal.", "Level", FACTOR)
    depth_tracking: float = number(
        0,
        -4,
        4,
        "Octaves that the depth rises for each octave of pitch above 440 Hz.",
        "Depth tracking",
        SHARE.over(-2, 2),
    )
    velocity_sensing: float = number(
        0, 0, 10, "Power of the velocity that the depth follows; 0 ignores it.", "Velocity sensing", VELOCITY_POWER
    )
    ratio: float = number(1, 0.001, 1000, "Its frequency over the voice's.", "Ratio", RATIO, front=True)
    detune_cents: float = number(0, -384000, 384000, "Tuning on top of `ratio`.", "Detune", DETUNE_CENTS)
    fixed_hz: float | None = number(
        None, 0.01, 20000, "Stands for the voice's frequency, on every key.", "Fixed frequency", AUDIO_HZ.over(1, 20000)
    )
    phase: float = number(0, -1, 1, "Where in its cycle it starts, from where the voice does.", "Phase", SHARE)
    pulse_width: float = number(
        0.5, -1, 1, "For `pulse`: how far the second copy is ahead, in cycles.", "Pulse width", SHARE
    )
    pulse_paired: bool = setting(
        True,
        "For `pulse`: the copies start together and are subtracted. If false, they are two copies of the unison.",
        "Pulse paired",
    )
    from_voice: int | None = number(
        None,
        0,
        MOST_VOICES - 2,
        "An earlier voice, after its envelope and filter, in place of the oscillator.",
        "From voice",
    )
    waveform_of: int | None = number(
        None, 0, MOST_VOICES - 2, "Borrows the wave of an earlier voice's modulator.", "Waveform of"
    )
    amp_envelope: AmpEnvelope | None = setting(None, "The course of the depth.", "Amp envelope")
    pitch_envelope: PitchEnvelope | None = setting(None, "The course of its pitch.", "Pitch envelope")

    @model_validator(mode="after")
    def _has_a_cycle(self) -> Self:
        if source_of(self) != SOURCE.table:
            raise ValueError(
                f"a modulator cannot be {self.wave}: give that to a muted voice, and name it in from_voice"
            )
        return self

    def inactive(self) -> Reasons:
        depth = _DEPTH_KEYS[self.type]
        yield Inactive(" ".join({*_DEPTH_KEYS.values()} - {depth}), "Not for this type", is_hidden=True)
        if self.type != "pulse":
            yield Inactive("pulse_width pulse_paired", "Needs the type Pulse", is_hidden=True)
        if self.from_voice is not None:
            own = "ratio detune_cents fixed_hz phase pitch_envelope waveform_of"
            yield Inactive(f"{keys_of(Oscillator)} {own}", f"Voice {self.from_voice + 1} takes its place")
        if self.waveform_of is not None:
            yield Inactive(keys_of(Oscillator), f"It borrows the wave of voice {self.waveform_of + 1}'s modulator")
        if getattr(self, depth) == 0:
            kept = f"type pulse_width pulse_paired {depth}"
            yield Inactive(keys_of(Modulator, but=kept), f"Needs some {depth.partition('_')[0]}")
        yield from super().inactive()


class Voice(Oscillator, Shaped):
    """One wave or noise of an ADsynth layer. Its tuning and shaping come on top of the layer's."""

    muted: bool = setting(False, "Is not heard, but can still modulate a later voice.", "Muted")
    inverted: bool = setting(False, "Turns the wave upside down.", "Inverted")
    phase: float = number(0, -1, 1, "Where in its cycle the wave starts.", "Phase", SHARE)
    delay_s: float = number(
        0, 0, 60, "Starts this long after the note, and its envelopes and LFOs with it.", "Delay", SECONDS
    )
    fade_in_s: float = number(
        0,
        0,
        0.1,
        "A fade-in of its own, before its filter and the voices that it modulates. Quick waves take less.",
        "Fade-in",
        SECONDS,
    )
    waveform_of: int | None = number(
        None, 0, MOST_VOICES - 2, "Borrows the wave of an earlier voice, counted from 0.", "Waveform of"
    )
    resonance: bool = setting(True, "Lets the layer's resonance curve shape its harmonics.", "Resonance")
    bypass_filter: bool = setting(False, "Skips the layer's filter, though not its own.", "Bypass filter")
    antialias: bool = setting(
        True,
        "Oversamples its modulation, and band-limits its wave again when the pitch moves. Off costs less.",
        "Antialias",
    )
    unison: int = number(1, 1, 128, "How many detuned copies sound.", "Unison", PLAIN.over(1, 32), front=True)
    unison_spread_cents: float = number(
        20, 0, 2400, "From the lowest copy to the highest.", "Unison spread", CENTS.over(0, 200, "square"), front=True
    )
    stereo_spread: float = number(
        1,
        0,
        2,
        "1 spreads the copies from left to right; 2 puts them all at the sides.",
        "Stereo spread",
        SHARE,
        front=True,
    )
    unison_vibrato: float = number(
        0, 0, 1, "Share of the spread that wanders rather than stands.", "Unison vibrato", SHARE
    )
    unison_vibrato_hz: float = number(
        1, 0.01, 20, "The copies wander at rates within an octave of this.", "Unison vibrato rate", RATE_HZ
    )
    unison_phase_randomness: float = number(
        1, 0, 1, "Share of a cycle over which the copies' starts are scattered.", "Unison phase randomness", SHARE
    )
    unison_invert_every: int = number(
        0,
        0,
        127,
        "Inverts every so-manieth copy; 1 inverts them at random, 0 none.",
        "Unison inversion",
        PLAIN.over(0, 8),
    )
    modulator: Modulator | None = setting(
        None, "A second oscillator, or an earlier voice, that acts on the wave.", "Modulator"
    )

    def inactive(self) -> Reasons:
        if self.waveform_of is not None:
            yield Inactive(keys_of(Oscillator), f"It borrows the wave of voice {self.waveform_of + 1}")
        yield from super().inactive()
        if self.unison == 1:
            is_doubled = self.modulator and self.modulator.type == "pulse"
            yield Inactive("unison_spread_cents stereo_spread unison_vibrato unison_vibrato_hz", _NEEDS_UNISON)
            if not is_doubled:
                yield Inactive("unison_invert_every", _NEEDS_UNISON)
            if not (is_doubled and self.modulator and not self.modulator.pulse_paired):
                yield Inactive("unison_phase_randomness", _NEEDS_UNISON)
        if self.unison_spread_cents == 0:
            yield Inactive("unison_vibrato unison_vibrato_hz", "Needs some unison spread")
        if self.unison_vibrato == 0:
            yield Inactive("unison_vibrato_hz", "Needs some unison vibrato")
