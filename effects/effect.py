"""What every effect is: a parameter model, two records that it prepares, and a kernel.

The core mixes, routes, silences and replaces effects; an effect only makes its wet signal.
"""

from typing import Any, ClassVar, Literal

import numpy as np
from pydantic import model_validator

import effects.presets  # not by `from`, which would make it part of every kernel's cache key
from dsp.native.kernel import Kernel
from dsp.native.records import DOUBLE, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Params, Reasons, keys_of, number, setting
from dsp.quantum import STEREO
from dsp.scales import GAIN_DB, PLAIN, SHARE
from dsp.tempo import TEMPO

# The kernel replaces `audio` by the wet signal alone. It is not called while its input and tail are silent, so
# whatever runs freely follows `clock_s`, the time since the synthesizer started.
# `longest_silence_s` arrives as the model's method gave it. A kernel adds or sets what live numbers decide.
EFFECT_BLOCK = record(audio=STEREO, clock_s=DOUBLE, tempo=TEMPO, longest_silence_s=DOUBLE)

Route = Literal["next", "out", "dry_out"]


class Effect(Params):
    """What every effect has."""

    kernel: ClassVar[Kernel]  # over (patch, state, EFFECT_BLOCK)
    has_tail: ClassVar[bool] = False  # whether it audibly outlasts its input

    type: str = setting(..., "Which effect this is.", "Type")
    preset: str | None = setting(None, "Named settings to start from. Other keys override them.", "Preset", front=True)
    mix: float = number(
        0.5,
        0,
        1,
        "Share of the effect's signal against the dry one. A system effect is all wet.",
        "Mix",
        SHARE,
        front=True,
    )
    gain_db: float = number(0, -120, 60, "Gain after the mix.", "Gain", GAIN_DB)
    bypass: bool = setting(False, "Passes the input unchanged.", "Bypass")
    route: Route = setting(
        "next",
        "In an instrument: on to the next effect, straight out, or the dry signal out and the wet one to the next.",
        "Route",
    )
    nrpn_slot: int | None = number(
        None, 0, 7, "In an instrument: the slot that NRPN calls it, if not its position.", "NRPN slot", PLAIN
    )

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        fields = cls.model_fields
        if not fields["type"].is_required():
            fields["preset"] = effects.presets.preset_field(fields["type"].default, fields["preset"].description or "")

    @model_validator(mode="before")
    @classmethod
    def _start_from_preset(cls, given: Any) -> Any:
        return effects.presets.with_preset(cls.model_fields["type"].default, given)

    def inactive(self) -> Reasons:
        if self.bypass:
            yield Inactive(keys_of(type(self), but="type bypass route"), "The effect is off")
        if self.mix == 0:
            yield Inactive(keys_of(type(self), but=keys_of(Effect)), "Needs some mix")

    def patch(self, setup: Setup) -> np.ndarray:
        """The record of settings, which the kernel only reads.

        Live numbers are only copied into it (see `dsp.live_numbers`): the kernel derives what follows from them.
        """
        raise NotImplementedError

    def state(self, setup: Setup) -> np.ndarray:
        """The record that the kernel changes. It may depend on baked parameters alone.

        All that holds past input comes from `setup.memory`, and must mean silence when it is all zeros.
        """
        raise NotImplementedError

    def outer_mix(self) -> float:
        """The mix that is left to the core: 1 if the kernel has latency, and so adds a delayed dry signal itself."""
        return self.mix

    def longest_silence_s(self) -> float:
        """How long the wet signal can stay silent while more is to come, as far as baked parameters say."""
        return 0.01

    def kernels(self) -> tuple[Kernel, ...]:
        """All that must be compiled for it."""
        return (self.kernel,)
