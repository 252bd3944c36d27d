"""The tempo and the place in the song, from MIDI clock."""

import statistics
from collections import deque

_TICKS_A_BEAT = 24
_TICKS_A_SIXTEENTH = 6
_MOST_TICKS = 4 * _TICKS_A_BEAT  # that are averaged
_FEWEST_TICKS = 8
_MOST_JITTER_S = 0.03  # a tick that is further from where it was expected is off the tempo
_STRAYS_FOR_A_CHANGE = 4
_LONGEST_GAP_S = 0.5


class Clock:
    """Ticks arrive with milliseconds of jitter, so a line is fitted through their times."""

    def __init__(self) -> None:
        self._ticks: deque[tuple[int, float]] = deque(maxlen=_MOST_TICKS)  # the count and the time of each
        self._strays: list[tuple[int, float]] = []  # the latest ticks, if they were all off the line
        self._line: tuple[float, float] | None = None  # the time from tick to tick, and that of count 0
        self._count = 0
        self._latest_s = 0.0
        self._position = 0  # of the next tick, in the song
        self._is_running = False

    @property
    def bpm(self) -> float | None:
        """None until enough ticks have come."""
        return 60 / (_TICKS_A_BEAT * self._line[0]) if self._line else None

    def locate(self, sixteenths: int) -> float:
        """Returns the beat."""
        self._position = sixteenths * _TICKS_A_SIXTEENTH
        return self._position / _TICKS_A_BEAT

    def run(self, is_running: bool) -> None:
        """While the song stands still, ticks give the tempo alone, and the beat runs freely."""
        self._is_running = is_running

    def tick(self, now_s: float) -> float | None:
        """Returns the beat at that time, if the tick tells it."""
        late_s = self._measure(now_s)
        if not self._is_running:
            return None
        self._position += 1
        return None if late_s is None else (self._position - 1) / _TICKS_A_BEAT + late_s * (self.bpm or 0) / 60

    def _measure(self, now_s: float) -> float | None:
        """Updates the tempo. Returns how late the tick is, or None if it is too far off to tell the beat."""
        if now_s - self._latest_s > _LONGEST_GAP_S:
            self._ticks.clear()
            self._line, self._strays = None, []
        self._count, self._latest_s = self._count + 1, now_s
        tick = self._count, now_s
        if self._line and abs(self._late_s(self._line, now_s)) > _MOST_JITTER_S:
            self._strays.append(tick)
            if len(self._strays) < _STRAYS_FOR_A_CHANGE:  # so far it may be a stall on the way here
                return None
            self._ticks.clear()
            self._line = None
        self._strays = []
        self._ticks.append(tick)
        if len(self._ticks) >= _FEWEST_TICKS and now_s > self._ticks[0][1]:
            self._line = statistics.linear_regression(*zip(*self._ticks, strict=True))
        return self._late_s(self._line, now_s) if self._line else 0

    def _late_s(self, line: tuple[float, float], now_s: float) -> float:
        return now_s - (line[0] * self._count + line[1])
