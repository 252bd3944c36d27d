"""Listening in on the output: the audio thread writes round a loop, and any number of readers follow it."""

import numpy as np

from synth.realtime.records import TAPE_FRAMES

_MARGIN_FRAMES = 1 << 15  # a reader keeps this far from what is about to be overwritten


class TapeReader:
    def __init__(self, tape: np.ndarray, frames_mixed: np.ndarray) -> None:
        self._tape = tape.reshape(-1, 2)
        self._frames_mixed = frames_mixed
        self._frame = int(frames_mixed)

    def read(self) -> tuple[int, np.ndarray]:
        """All that was mixed since the last call, and its first frame. One that fell too far behind skips ahead."""
        end = int(self._frames_mixed)
        first, self._frame = max(self._frame, end - TAPE_FRAMES + _MARGIN_FRAMES), end
        return first, self._tape.take(np.arange(first, end), axis=0, mode="wrap")
