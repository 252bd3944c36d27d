"""Halosynth, a real-time polyphonic synthesizer."""

from typing import TYPE_CHECKING, Any

from synth.errors import SynthError, SynthWarning

if TYPE_CHECKING:
    from synth.synthesizer import Synth

__all__ = ["Synth", "SynthError", "SynthWarning"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that commands that make no sound need not wait for numba.
    if name == "Synth":
        from synth.synthesizer import Synth

        return Synth
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
