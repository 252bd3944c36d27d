"""One message that reaches us by two routes must sound once.

A DAW's port may be opened as an input and also be connected to our virtual port, or to ALSA's Midi Through, and a
keyboard may appear under both ALSA and JACK. No driver says where a message came from. But a port never echoes
itself, and the copies on other ports follow within moments.
"""

from collections import OrderedDict, deque
from collections.abc import Hashable
from dataclasses import dataclass, field


@dataclass
class _Sightings:
    """Of one message: when each recent original came, and how far each port has got through them."""

    times_s: deque[float] = field(default_factory=deque)
    originals: int = 0
    matched: dict[Hashable, int] = field(default_factory=dict)


class EchoFilter:
    def __init__(self) -> None:
        self._recent: OrderedDict[bytes, _Sightings] = OrderedDict()  # the one longest unheard first
        self._forgotten_before_s = 0.0

    def is_new(self, port: Hashable, message: bytes, now_s: float) -> bool:
        """False if another port has lately brought this message more often than this port has."""
        seen = self._recent.setdefault(message, _Sightings())
        while seen.times_s and seen.times_s[0] < self._forgotten_before_s:
            seen.times_s.popleft()
        seen.matched[port] = max(seen.matched.get(port, 0), seen.originals - len(seen.times_s)) + 1
        if seen.matched[port] <= seen.originals:
            return False
        seen.originals += 1
        seen.times_s.append(now_s)
        self._recent.move_to_end(message)
        return True

    def forget_before(self, time_s: float) -> None:
        """Call it once every port has been read, so that a stalled reader still knows the echoes that waited for it."""
        self._forgotten_before_s = time_s
        while self._recent and next(iter(self._recent.values())).times_s[-1] < time_s:
            self._recent.popitem(last=False)
