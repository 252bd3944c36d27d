"""From a key to its frequency: the session's tuning, and what MIDI messages lay over it."""

from dataclasses import dataclass, field
from functools import lru_cache

from synth.model.tuning import HIGHEST_HZ, LOWEST_HZ, Tuning

TuningProgram = tuple[int, int]  # bank and program


@lru_cache(maxsize=64)
def _frequencies(tuning: Tuning, transpose: int) -> list[float | None]:
    return tuning.frequencies(transpose)


def fine_tuning_cents(coarse: int, fine: int) -> float:
    """MIDI's fourteen bits for a semitone to either side."""
    return 100 * ((128 * coarse + fine) / 8192 - 1)


@dataclass
class Device:
    """What system exclusive messages have set for all parts."""

    gain: float = 1
    fine_cents: float = 0
    coarse_semitones: int = 0
    is_xg: bool = False
    tuning_programs: dict[TuningProgram, dict[int, float]] = field(default_factory=dict)  # Hz by key


class Pitches:
    """One part's frequencies. Fine tuning is not in them: it reaches all notes at once, as an offset."""

    def __init__(self, device: Device) -> None:
        self.reset(device)
        self.tune(Tuning.model_construct(), 0)

    def tune(self, tuning: Tuning, transpose: int) -> None:
        self.tuning, self.transpose = tuning, transpose
        self._table = _frequencies(tuning, transpose)

    def reset(self, device: Device) -> None:
        self.device = device
        self.program: TuningProgram = (0, 0)
        self.octave_cents = [0.0] * 12  # from C upwards
        self.coarse_semitones = 0

    def hz(self, key: int) -> float | None:
        """None for a silent key."""
        moved_key = key + self.transpose
        retuned = self.device.tuning_programs.get(self.program)
        hz = retuned[moved_key] if retuned and moved_key in retuned else self._table[key]
        if hz is None:
            return None
        semitones = self.coarse_semitones + self.device.coarse_semitones + self.octave_cents[moved_key % 12] / 100
        hz *= 2 ** (semitones / 12)
        return hz if LOWEST_HZ <= hz <= HIGHEST_HZ else None
