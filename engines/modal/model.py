"""A modal layer: its parameters, and the records that it prepares."""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from dsp.lanes import LANES
from dsp.native.kernel import Kernel
from dsp.native.records import FLOAT
from dsp.native.setup import Setup
from dsp.oscillator.resonance import RESONANCE, Resonance
from dsp.params import Inactive, Params, Reasons, number, pack, setting, within
from dsp.scales import AUDIO_HZ, CENTS, FADER_DB, GAIN_DB, OCTAVES, PLAIN, RATIO, SECONDS, SHARE, VELOCITY_POWER, Q
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.modal.bodies import MOST_MODES, Body, mode_ratios, plate_rises
from engines.modal.kernel import ring_modes
from engines.modal.records import BANK, LONGEST_DECAY_S, MALLET, MODES, NOTE, NUMBERS, PATCH, STATE, TRAITS, TWIN

_TOP_HZ = 21000

Mode = tuple[
    Annotated[float, within(0.01, 2000, "Ratio", RATIO.over(0.25, 100))],
    Annotated[float, within(-120, 40, "Level", FADER_DB)],
    Annotated[float, within(0.001, 100, "Decay factor", RATIO.over(0.02, 10))],
]


class Twin(Params):
    """A second mode beside each, as from a piano's other strings or a bell that is not quite round."""

    detune_cents: float = number(
        1.5, 0, 200, "About how far it lies above or below. The two beat.", "Detune", CENTS.over(0, 50, "square")
    )
    level_db: float = number(-10, -60, 12, "Its level, against the first's.", "Level", FADER_DB)
    decay_factor: float = number(
        3, 0.1, 20, "How many times as long it rings: a quick fall, then a long aftersound.", "Decay factor", RATIO
    )
    count: int = number(
        MOST_MODES, 1, MOST_MODES, "Only so many of the first modes have one, rounded up to eights.", "Count"
    )


class Mallet(Params):
    """What strikes it: the softer, the less it stirs the high modes. It follows the brightness controller."""

    cutoff_hz: float = number(
        6000, 20, 40000, "Modes above this are weaker, at full velocity on key 69.", "Cutoff", AUDIO_HZ, front=True
    )
    q: float = number(
        0.707,
        0.1,
        2,
        "0.5 is a gentle slope, and 0.707 is flat up to the cutoff.",
        "Resonance",
        Q.over(0.1, 2),
        front=True,
    )
    key_tracking: float = number(
        0, -2, 2, "Octaves that the cutoff rises for each octave above key 69.", "Key tracking", SHARE.over(-2, 2)
    )
    velocity_octaves: float = number(
        0, 0, 12, "How far the cutoff falls for the softest note.", "Velocity range", OCTAVES
    )
    velocity_sensing: float = number(
        1, 0, 10, "Power of the velocity that `velocity_octaves` follows.", "Velocity sensing", VELOCITY_POWER
    )

    def inactive(self) -> Reasons:
        if self.velocity_octaves == 0:
            yield Inactive("velocity_sensing", "Needs a velocity range")


class ModalLayer(Layer):
    """A struck object, as modes that each ring and die at their own rate. Pianos, bars, bells, drums and cymbals."""

    kernel: ClassVar[Kernel] = ring_modes

    engine: Literal["modal"] = setting(..., "Which engine makes the sound.", "Engine")
    body: Body = setting("string", "What is struck. It gives the modes' frequencies.", "Body", front=True)
    count: int = number(
        32, 1, MOST_MODES, "How many of the body's modes ring. Those beyond hearing cost nothing.", "Count", front=True
    )
    top_ratio: float = number(
        40, 1, 1000, "A `plate`'s highest mode, as a ratio to its lowest.", "Top ratio", RATIO.over(1, 200), front=True
    )
    modes: tuple[Mode, ...] = setting(
        (),
        "In place of the body's: [ratio to the key's frequency, level in dB, factor on the decay time] for each.",
        "Modes",
        max_length=MOST_MODES,
    )
    slope_db: float = number(
        -6,
        -36,
        24,
        "The level of the body's modes changes by this with each octave.",
        "Slope",
        GAIN_DB.over(-24, 12),
        front=True,
    )
    strike_position: float = number(
        0,
        0,
        0.5,
        "At 0.125 of its length, every eighth mode is weak. 0 weakens none.",
        "Strike position",
        SHARE,
        front=True,
    )
    decay_s: float = number(
        6,
        0.005,
        LONGEST_DECAY_S,
        "The time to fall by 60 dB, on key 69.",
        "Decay",
        SECONDS.over(0.02, 60, "log"),
        front=True,
    )
    decay_stretch: float = number(
        0.5, -2, 3, "1 halves that with each octave up; 0 keeps it.", "Decay stretch", SHARE, front=True
    )
    treble_decay_s: float = number(
        2,
        0.005,
        1000,
        "A further loss above the fundamental, which alone would take this long at 4 kHz.",
        "Treble decay",
        SECONDS.over(0.02, 100, "log"),
        front=True,
    )
    stiffness: float = number(
        0,
        0,
        0.1,
        "Stretches the overtones: the inharmonicity B on key 69. A piano has 0.0007.",
        "Stiffness",
        PLAIN.over(0, 0.02, "cube"),
    )
    stiffness_stretch: float = number(
        1.4, 0, 3, "Doublings of that with each octave up, from key 48.", "Stiffness stretch", SHARE
    )
    mallet: Mallet | None = setting(
        None, "Its hardness. It sounds like a low-pass `filter`, and costs no time.", "Mallet", front=True
    )
    twin: Twin | None = setting(None, "A second mode beside each.", "Twin", front=True)
    resonance: Resonance | None = setting(None, "A soundboard or a shell.", "Resonance", front=True)
    unevenness_db: float = number(
        0, 0, 24, "Each mode's level strays by up to this, in its own way on every key.", "Unevenness", GAIN_DB
    )
    stereo_spread: float = number(0.3, 0, 1, "How far the overtones lie to the left and right.", "Stereo spread", SHARE)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.modes:
            yield Inactive("body count top_ratio slope_db", "Its own modes take the body's place")
        if self.body != "plate":
            yield Inactive("top_ratio", "Needs the body Plate")
        if not self.modes and self.count == 1:
            overtones = "body top_ratio slope_db strike_position treble_decay_s stiffness stiffness_stretch"
            yield Inactive(f"{overtones} resonance unevenness_db stereo_spread", "Needs more than one mode")
        if self.stiffness == 0:
            yield Inactive("stiffness_stretch", "Needs some stiffness")
        if self._rows() == 1:
            yield Inactive("twin.count", "Needs more than eight modes")

    def followed_offsets(self) -> set[str]:
        return super().followed_offsets() | ({"cutoff"} if self.mallet else set())

    def patch(self, setup: Setup) -> np.ndarray:
        modes = setup.span(self._modes())
        numbers = pack(
            self,
            NUMBERS,
            slope_db=0 if self.modes else self.slope_db,
            twin=pack(self.twin, TWIN) if self.twin else np.zeros((), TWIN),
            mallet=pack(self.mallet, MALLET) if self.mallet else np.zeros((), MALLET),
        )
        return pack(
            self,
            PATCH,
            numbers=numbers,
            modes=modes,
            traits=setup.span(self._traits()),
            own_modes=(modes[0], self._own_floats()),
            twinned=self._twinned_rows(),
            sample_rate=setup.sample_rate,
            top_hz=min(_TOP_HZ, 0.495 * setup.sample_rate),
            resonance=self.resonance.packed() if self.resonance else np.zeros((), RESONANCE),
        )

    def state(self, setup: Setup) -> np.ndarray:
        banks_per_note = self._rows() + self._twinned_rows()
        return pack(
            self,
            STATE,
            notes=setup.note_zeros(SLOTS, NOTE),
            banks=setup.note_zeros(SLOTS * banks_per_note, BANK),
            banks_per_note=banks_per_note,
            seen_modes=setup.note_zeros(SLOTS * self._own_floats()),
        )

    def _rows(self) -> int:
        return math.ceil((len(self.modes) or self.count) / LANES)

    def _own_floats(self) -> int:
        """How many floats the rows of its own `modes` hold."""
        return self._rows() * MODES.itemsize // FLOAT.itemsize if self.modes else 0

    def _twinned_rows(self) -> int:
        return min(math.ceil(self.twin.count / LANES), self._rows()) if self.twin else 0

    def _modes(self) -> np.ndarray:
        columns: list[ArrayLike] = (
            [*np.array(self.modes).T] if self.modes else [mode_ratios(self.body, self.count), 0, 1]
        )
        modes = np.zeros(self._rows(), MODES)
        for name, values in zip(("ratio", "level_db", "decay_factor"), columns, strict=True):
            modes[name] = self._in_rows(values)
        return modes

    def _traits(self) -> np.ndarray:
        traits = np.zeros(self._rows(), TRAITS)
        if self.body == "plate" and not self.modes:
            traits["rise"] = self._in_rows(plate_rises(self.count))
        traits["presence"].flat[: len(self.modes) or self.count] = 1
        traits["stream"] = np.random.default_rng(0).integers(2**32, size=(len(traits), LANES)) | 1
        return traits

    def _in_rows(self, values: ArrayLike) -> np.ndarray:
        """Copies of the last fill them up."""
        return np.pad(np.atleast_1d(values), (0, self._rows() * LANES - np.size(values)), "edge").reshape(-1, LANES)
