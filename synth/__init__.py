"""Halosynth, a real-time polyphonic synthesizer."""

from typing import TYPE_CHECKING, Any

from synth.errors import SynthError, SynthWarning

if TYPE_CHECKING:
    from synth.fx.chain import EffectChain, apply_effects
    from synth.synthesizer import Synth

__all__ = ["EffectChain", "Synth", "SynthError", "SynthWarning", "apply_effects"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that commands that make no sound need not wait for numba.
    if name == "Synth":
        from synth.synthesizer import Synth

        return Synth
    if name in ("EffectChain", "apply_effects"):
        from synth.fx import chain

        return getattr(chain, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
