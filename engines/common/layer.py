"""What every engine is: a layer's parameters, two records that it prepares, and a kernel."""

from typing import Annotated, ClassVar

import numpy as np
from pydantic import AfterValidator

from dsp.envelope import AmpEnvelope
from dsp.lfo import PitchLfo
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.params import Inactive, Params, Reasons, keys_of, number, setting, within
from dsp.scales import GAIN_DB, KEY, SECONDS, SHARE, VELOCITY_POWER
from engines.common.shaping import Shaped


def _rising(bounds: tuple[int, int]) -> tuple[int, int]:
    if bounds[0] > bounds[1]:
        raise ValueError(f"the lowest comes first: write [{bounds[1]}, {bounds[0]}]")
    return bounds


KeyRange = Annotated[
    tuple[Annotated[int, within(0, 127, "Lowest", KEY)], Annotated[int, within(0, 127, "Highest", KEY)]],
    AfterValidator(_rising),
]
MidiRange = Annotated[
    tuple[Annotated[int, within(0, 127, "Lowest")], Annotated[int, within(0, 127, "Highest")]], AfterValidator(_rising)
]


class Punch(Params):
    """A burst of level at the start of each note."""

    gain_db: float = number(12, 0, 40, "Extra level at the very start, at full velocity.", "Gain", GAIN_DB)
    time_s: float = number(
        0.003, 0.00001, 1, "How long it takes to fall away, on key 69.", "Time", SECONDS.over(0.0001, 0.2, "log")
    )
    stretch: float = number(1, 0, 4, "1 halves the time with each octave up; 0 keeps it.", "Stretch", SHARE.over(-2, 2))
    velocity_sensing: float = number(
        1, 0, 10, "Power of the velocity that the burst follows.", "Velocity sensing", VELOCITY_POWER
    )

    def inactive(self) -> Reasons:
        if self.gain_db == 0:
            yield Inactive(keys_of(Punch, but="gain_db"), "Needs some gain")


class Layer(Shaped):
    """One engine of an instrument, with its envelopes, LFOs and filter."""

    kernel: ClassVar[Kernel]  # the source's kernel, over (patch, state, BATCH)

    engine: str = setting(..., "Which engine makes the sound.", "Engine")
    name: str = setting("", "A label.", "Name")
    muted: bool = setting(False, "Keeps the layer from playing.", "Muted")
    keys: KeyRange = setting((0, 127), "The lowest and highest key that it plays.", "Keys", front=True)
    velocities: MidiRange = setting(
        (0, 127), "The softest and hardest velocity that it plays.", "Velocities", front=True
    )
    joins_previous: bool = setting(
        False, "In a `single` kit, counts as one with the layer before it.", "Joins previous"
    )
    to_effect: int = number(
        0, 0, 8, "The effect that it enters, counted from 0; past the last, it stays dry.", "To effect"
    )
    velocity_sensing: float = number(
        1.5,
        0,
        10,
        "Power of the velocity that the gain follows; 0 ignores it.",
        "Velocity sensing",
        VELOCITY_POWER,
        front=True,
    )
    amp_envelope: AmpEnvelope = setting(
        AmpEnvelope.model_construct(), "The course of the level.", "Amp envelope", front=True
    )
    pitch_lfo: PitchLfo = setting(
        PitchLfo.model_construct(), "Vibrato, which the mod wheel deepens.", "Pitch LFO", front=True
    )
    fade_in_s: float = number(
        0.001, 0, 0.1, "Rounds off the very start, so that even an instant attack is no click.", "Fade-in", SECONDS
    )
    instant_onset: bool = setting(
        False,
        "Starts on its first frame with no fade-in or ramp of any kind but its envelope's attack.",
        "Instant onset",
    )
    punch: Punch | None = setting(None, "A burst of level at the start of each note.", "Punch", front=True)

    def inactive(self) -> Reasons:
        if self.muted:
            yield Inactive(keys_of(type(self), but="muted name engine joins_previous"), "The layer is off")
        if self.instant_onset:
            yield Inactive("fade_in_s", "Not with Instant onset")
        yield from super().inactive()

    def patch(self, setup: Setup) -> np.ndarray:
        """The source's record of settings and tables, which its kernel only reads.

        Live numbers are only copied, into FLOAT fields of records: nothing else may depend on their values. Costly
        tables come from `setup.table`.
        """
        raise NotImplementedError

    def state(self, setup: Setup) -> np.ndarray:
        """The record that the kernel changes, with room for SLOTS notes. It depends on baked parameters alone."""
        raise NotImplementedError

    def table_bytes(self) -> int:
        """The most memory that its tables can take, where a file can make that large."""
        return 0

    def bypasses_filter(self) -> bool:
        """Whether the source also writes the batch's `unfiltered` rows."""
        return False

    def kernels(self) -> tuple[Kernel, ...]:
        """All that must be compiled for it."""
        return self.kernel, *self.filter_kernels()
