"""A note's filter: its parameters, and the kernel and records that they select."""

from typing import Literal, get_args

import numpy as np

from dsp.filters import analog, comb, formant, ladder, svf
from dsp.filters.biquad import Response
from dsp.filters.circuit import CIRCUIT, HIGHEST_Q, LOWEST_HZ, LOWEST_Q, MOST_STAGES
from dsp.filters.vowels import Vowels
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup, aligned_zeros
from dsp.params import Inactive, Params, Reasons, keys_of, number, pack, setting
from dsp.scales import AUDIO_HZ, GAIN_DB, OCTAVES, SECONDS, SHARE, VELOCITY_POWER, Q

FilterType = Literal[
    Response,
    "svf_lowpass",
    "svf_highpass",
    "svf_bandpass",
    "svf_notch",
    "ladder_lowpass",
    "ladder_highpass",
    "ladder_bandpass",
    "comb_feedback",
    "comb_feedforward",
    "comb_both",
    "formant",
]

HIGHEST_HZ = 1e6
BOOSTING = ("peak", "low_shelf", "high_shelf")  # the responses whose gain is no mere level

_KERNELS = {"svf": svf.process, "ladder": ladder.process, "comb": comb.process, "formant": formant.process}


class Filter(Params):
    """A resonant filter."""

    type: FilterType = setting("lowpass", "The response, and the circuit that makes it.", "Type", front=True)
    cutoff_hz: float = number(
        20000,
        LOWEST_HZ,
        HIGHEST_HZ,
        "Cutoff or centre frequency, before envelope, LFO and tracking.",
        "Cutoff",
        AUDIO_HZ,
        front=True,
    )
    q: float = number(
        0.707,
        LOWEST_Q,
        HIGHEST_Q,
        "Resonance: 0.707 is flat, and a low-pass has this gain at its cutoff.",
        "Resonance",
        Q,
        front=True,
    )
    stages: int = number(
        1, 1, MOST_STAGES, "Equal filters in series, for steeper slopes. Not for ladder and comb.", "Stages"
    )
    gain_db: float = number(
        0, -120, 120, "The boost or cut of a peak or shelf; for other types, the output's level.", "Gain", GAIN_DB
    )
    drive_db: float = number(
        0,
        -60,
        60,
        "How hard a ladder or comb saturates. Quiet sounds keep their level.",
        "Drive",
        GAIN_DB.over(-24, 48),
        front=True,
    )
    key_tracking: float = number(
        0, -8, 8, "Octaves that the cutoff rises for each octave above key 69.", "Key tracking", SHARE.over(-2, 2)
    )
    velocity_octaves: float = number(
        0, -12, 12, "How far the cutoff falls for the softest note.", "Velocity range", OCTAVES
    )
    velocity_sensing: float = number(
        1, 0, 10, "Power of the velocity that `velocity_octaves` follows.", "Velocity sensing", VELOCITY_POWER
    )
    ceiling_hz: float = number(
        20000, 20, HIGHEST_HZ, "The highest that the cutoff, or a formant, may head for.", "Ceiling", AUDIO_HZ
    )
    glide_s: float = number(
        0.001,
        0,
        10,
        "Time constant of the smoothing of the cutoff, which is even in hertz.",
        "Glide",
        SECONDS.over(0, 1),
    )
    glide_from_hz: float = number(
        0,
        0,
        20000,
        "Each note glides to its cutoff from here; 0 starts it there.",
        "Glide from",
        AUDIO_HZ.over(0, 20000, "cube"),
    )
    q_scale: float = number(1, 0, 4, "How much of the resonance controller it follows.", "Resonance scale", SHARE)
    latch_q: bool = setting(
        False, "A new Q waits until the cutoff moves. Not for svf, ladder and comb.", "Latch resonance"
    )
    formant: Vowels = setting(Vowels.model_construct(), "The vowels of the `formant` type.", "Formant")

    def inactive(self) -> Reasons:
        circuit = self.type.partition("_")[0]
        if circuit != "formant":
            yield Inactive("formant", "Needs the type Formant", is_hidden=True)
        if self.type in BOOSTING and self.gain_db == 0:
            yield Inactive(keys_of(Filter, but="type gain_db"), "Needs a gain other than 0 dB")
        if self.type == "comb_both":
            yield Inactive(keys_of(Filter, but="type gain_db"), "Its peaks and notches cancel")
        if self.type.endswith("1pole"):
            yield Inactive("q q_scale latch_q", "One pole has no resonance")
        if circuit in ("ladder", "comb"):
            yield Inactive("stages", "Not for a ladder or a comb")
        else:
            yield Inactive("drive_db", "Needs a ladder or a comb")
        if circuit in ("svf", "ladder", "comb"):
            yield Inactive("latch_q", "Not for an svf, a ladder or a comb")
        if self.velocity_octaves == 0:
            yield Inactive("velocity_sensing", "Needs a velocity range")
        if self.glide_s == 0:
            yield Inactive("glide_from_hz", "Needs a glide time")

    def kernel(self) -> Kernel:
        """The filter's kernel, over (patch, one item of the states, FILTER_BLOCK)."""
        return _KERNELS.get(self.type.partition("_")[0], analog.process)

    def patch(self, setup: Setup) -> np.ndarray:
        """The record of settings, which the kernel only reads."""
        circuit = pack(self, CIRCUIT, response=self._response(), sample_rate=setup.sample_rate)
        return formant.pack_patch(self.formant, circuit, setup) if self.type == "formant" else circuit

    def states(self, setup: Setup, count: int) -> np.ndarray:
        """An array of running states, each for eight lanes. They depend on baked parameters alone."""
        states = aligned_zeros(count, self.kernel().records[1])
        if self.kernel() is comb.process:
            comb.attach_lines(states, setup)
        elif self.kernel() is formant.process:
            formant.attach_bands(states, self.formant, setup)
        return states

    def _response(self) -> int:
        if self.kernel() is comb.process:
            return get_args(comb.Path).index(self.type.removeprefix("comb_"))
        name = "bandpass" if self.type == "formant" else self.type.removeprefix("svf_").removeprefix("ladder_")
        return get_args(Response).index(name)
