"""Halosynth, a real-time polyphonic synthesizer."""

import importlib
import importlib.util
import time
from pathlib import Path
from typing import TYPE_CHECKING

from synth.errors import SynthError, SynthWarning

__all__ = ["EffectChain", "ParameterInfo", "Synth", "SynthError", "SynthWarning", "analyze", "apply_effects"]

IMPORTED_NS = time.time_ns()  # for dsp/native/sources.py, to which a file that is newer has changed under this process

# Imported on first use, so that commands that make no sound need not wait for numba.
_LAZY_EXPORTS = {
    "EffectChain": "synth.fx.chain",
    "ParameterInfo": "dsp.parameter_info",
    "Synth": "synth.synthesizer",
    "analyze": "synth.analysis.analyze",
    "apply_effects": "synth.fx.chain",
}

if TYPE_CHECKING:
    from dsp.parameter_info import ParameterInfo
    from synth.analysis.analyze import analyze
    from synth.fx.chain import EffectChain, apply_effects
    from synth.synthesizer import Synth
else:  # a type checker that saw this would accept any name

    def __getattr__(name: str) -> object:
        if name not in _LAZY_EXPORTS:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        _refuse_namesakes()
        globals()[name] = getattr(importlib.import_module(_LAZY_EXPORTS[name]), name)
        return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)


def _refuse_namesakes() -> None:
    """A script's own `effects.py` is found before our package of that name, and the error would not say so."""
    root = Path(__file__).resolve().parents[1]
    for package in ("dsp", "effects", "engines"):
        found = importlib.util.find_spec(package)
        if found and found.origin and Path(found.origin).resolve().parent != root / package:
            raise SynthError(f"{found.origin} hides Halosynth's own package `{package}`; give it another name")
