"""A plucked string's parameters, and the records that they become."""

from typing import ClassVar, Literal

import numpy as np

from dsp.envelope import LONGEST_S, AmpEnvelope
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, number, pack, setting
from dsp.scales import AUDIO_HZ, OCTAVES, PLAIN, SECONDS, SHARE
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.pluck.excitation import NOISY, SLOPES, Excitation, shapes_of
from engines.pluck.kernel import PATCH, STATE, STRING, play_strings
from engines.pluck.playback import SCRATCH


class StringEnvelope(AmpEnvelope):
    """The course of a string's level, on top of its own decay. The release is the hand that damps it."""

    attack_s: float = number(0, 0, LONGEST_S, "Time from silence to full level.", "Attack", SECONDS, front=True)


class PluckLayer(Layer):
    """Karplus-Strong: a string that is plucked or struck and then left to ring. Guitars, basses, harps and a drum."""

    kernel: ClassVar[Kernel] = play_strings
    title: ClassVar[str] = "Plucked string"

    engine: Literal["pluck"] = setting("pluck", "Which engine makes the sound.", "Engine")
    amp_envelope: StringEnvelope = setting(
        StringEnvelope.model_construct(), "The course of the level.", "Amp envelope", front=True
    )
    fade_in_s: float = number(
        0, 0, 0.1, "Rounds off the very start. The excitation has no click that needs it.", "Fade-in", SECONDS
    )
    decay_s: float = number(
        4, 0.02, 120, "Time for the fundamental to fall by 60 dB.", "Decay", SECONDS.over(0.05, 60, "log"), front=True
    )
    decay_stretch: float = number(
        0, -2, 2, "1 halves `decay_s` with each octave above key 69; 0 keeps it.", "Decay stretch", SHARE, front=True
    )
    brightness: float = number(
        0.65,
        0,
        1,
        "How long the treble rings: at 4 kHz, at most 10 ms at 0, a third of a second at 0.5, 10 s at 1.",
        "Brightness",
        SHARE,
        front=True,
    )
    excitation: Excitation = setting(
        "pick",
        "Pulled aside by a `pick`, struck by a `hammer`, or filled with white `noise` or a darker `scrape`.",
        "Excitation",
        front=True,
    )
    hardness_hz: float = number(
        6000,
        20,
        40000,
        "The excitation fades above this, at full velocity: low for a thumb, high for a quill.",
        "Hardness",
        AUDIO_HZ.over(100, 20000),
        front=True,
    )
    velocity_octaves: float = number(
        2.5, 0, 8, "How far `hardness_hz` falls for the softest note.", "Velocity range", OCTAVES, front=True
    )
    pick_position: float = number(
        0.18,
        0,
        0.5,
        "Where it is excited, as a share of its length: 0.5 is hollow, 0.05 nasal; 0 leaves no notches.",
        "Pick position",
        SHARE,
        front=True,
    )
    pickup_position: float = number(
        0,
        0,
        0.5,
        "Where a pickup senses it, likewise; 0 hears it through the bridge.",
        "Pickup position",
        SHARE,
        front=True,
    )
    variation: float = number(
        0, 0, 1, "Octaves over which `pick_position` and `hardness_hz` vary from note to note.", "Variation", SHARE
    )
    stiffness: float = number(
        0,
        0,
        0.002,
        "Sharpens partial k by sqrt(1 + stiffness x k x k): 0.00002 for a guitar, 0.0002 for a bass.",
        "Stiffness",
        PLAIN.over(0, 0.002, "cube"),
    )
    buzz: float = number(
        0, 0, 1, "How much it grazes a flat bridge or the frets, which keeps making new treble.", "Buzz", SHARE
    )
    drum: float = number(
        0, 0, 1, "Flips samples at random, which turns the pitch into noise: 1 is the drum.", "Drum", SHARE
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.fade_in_s == 0 and not self.instant_onset:
            yield Inactive("instant_onset", "Needs a fade-in")

    def patch(self, setup: Setup) -> np.ndarray:
        shapes = setup.table(("pluck", self.excitation), lambda: shapes_of(self.excitation))
        return pack(
            self,
            PATCH,
            shapes=setup.span(shapes),
            slope=SLOPES[self.excitation],
            is_noisy=self.excitation in NOISY,
            sample_rate=setup.sample_rate,
        )

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, STATE, strings=setup.note_zeros(SLOTS, STRING), scratch=setup.zeros(1, SCRATCH))
