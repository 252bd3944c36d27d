"""`render --stems`: beside the mix, a file for each part that sounds and one for the system effects."""

import warnings
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from synth.errors import SynthWarning
from synth.formats.audio_file import writing_audio
from synth.model.session import PARTS

_SILENCE = np.zeros((1 << 16, 2), np.float32)
_FLOAT_BITS = 32


def stem_paths(mix: Path) -> list[Path]:
    names = [*(f"part-{part:02}" for part in range(PARTS)), "effects"]
    return [mix.with_name(f"{mix.stem}-{name}{mix.suffix}") for name in names]


class Stems(ExitStack):
    """The stems' files, each as long as the mix. They appear only if the `with` block ends without an error."""

    def __init__(self, mix: Path, sample_rate: int, bits: int | None, most_seconds: float) -> None:
        super().__init__()
        self.writers: dict[Path, Callable[[np.ndarray], None]] = {}
        self._paths = stem_paths(mix)
        self._format = sample_rate, bits, most_seconds
        self._can_clip = bits != _FLOAT_BITS
        self._clipped: set[Path] = set()
        self._frames = 0

    def add(self, block: np.ndarray) -> None:
        """Takes two channels for each stem."""
        peaks = np.abs(block).max(axis=0, initial=0).reshape(-1, 2).max(axis=1)
        for index, (path, peak) in enumerate(zip(self._paths, peaks, strict=True)):
            if peak and path not in self.writers:
                self.writers[path] = self.enter_context(writing_audio(path, *self._format))
                for left in range(self._frames, 0, -len(_SILENCE)):
                    self.writers[path](_SILENCE[:left])
            if peak > 1 and self._can_clip and path not in self._clipped:
                self._clipped.add(path)
                advice = "stems are not limited, so write them as .wav with --bits 32"
                warnings.warn(f"{path} clips; {advice}", SynthWarning, stacklevel=2)
            if path in self.writers:
                self.writers[path](np.ascontiguousarray(block[:, 2 * index : 2 * index + 2]))
        self._frames += len(block)
