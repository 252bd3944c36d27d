"""The notes that a part has started, and the keys and pedals that keep them from their release."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from synth.control.port import Port, Strike

_MOST_ON_A_KEY = 16  # some senders never send a note-off
_TAILS = 32  # the audio thread does not tell when a released note ends, so the latest count as sounding


class Key(NamedTuple):
    """In an MPE zone, the same number on two channels is two keys."""

    number: int
    member: int | None = None  # the channel, if the note has one to itself


@dataclass(slots=True, eq=False)
class Note:
    """A note, as the port last heard of it."""

    name: int
    key: Key
    hz: float
    transpose: int | None  # at its strike; None if no tuning applies to it
    is_held: bool = True
    can_slur: bool = True
    retuned_cents: float = 0
    pressure: int | None = None
    bend: float = 0  # these three are its own under MPE
    bend_cents: float = 0
    timbre: int | None = None
    offsets: dict[str, float] = field(default_factory=dict)


class Notes:
    """A note is running while its key is held or a pedal sustains it. Every way out of that ends in a release."""

    def __init__(self, port: Port) -> None:
        self._port = port
        self._running: dict[Key, list[Note]] = {}  # by key, the latest last
        self._tails: deque[Note] = deque(maxlen=_TAILS)
        self._is_sustained = False
        self._latched_keys: frozenset[Key] | None = None  # None while the sostenuto pedal is up

    def __bool__(self) -> bool:
        return bool(self._running)

    def running(self) -> Iterator[Note]:
        for notes in self._running.values():
            yield from notes

    def sounding(self) -> Iterator[Note]:
        yield from self._tails
        yield from self.running()

    def forget_tails(self) -> None:
        self._tails.clear()

    def on_key(self, key: Key) -> list[Note]:
        return self._running.get(key, [])

    def latest(self) -> Note | None:
        return next(reversed(self._running.values()))[-1] if self._running else None

    def start(self, key: Key, strike: Strike, transpose: int | None) -> None:
        self._add(Note(self._port.start(strike), key, strike.hz, transpose))

    def slur(self, note: Note, key: Key, strike: Strike, transpose: int | None) -> None:
        self._remove(note)
        for offset in note.offsets:
            self.set_offset(note, offset, 0)
        self._port.slur(note.name, strike)
        self._add(Note(note.name, key, strike.hz, transpose))

    def set_offset(self, note: Note, offset: str, value: float) -> None:
        if value != note.offsets.get(offset, 0):
            note.offsets[offset] = value
            self._port.set_offset(offset, value, note.name)

    def lift(self, key: Key) -> None:
        """The key comes up. Of several notes on it, a pedal keeps only the latest."""
        notes = self.on_key(key)
        for note in notes[:-1] if self._is_kept(key) else notes[:]:
            self._release(note)
        for note in notes:
            note.is_held = False

    def lift_all(self) -> None:
        for key in tuple(self._running):
            self.lift(key)

    def set_pedals(self, sustain: bool, sostenuto: bool) -> None:
        self._is_sustained = sustain
        if not sostenuto:
            self._latched_keys = None
        elif self._latched_keys is None:
            self._latched_keys = frozenset(note.key for note in self.running() if note.is_held)
        if not sustain:
            for note in tuple(self.running()):
                if not note.is_held and not self._is_kept(note.key):
                    self._release(note)

    def release_all(self, but: Note | None = None) -> None:
        for note in tuple(self.running()):
            if note is not but:
                self._release(note)

    def limit_keys(self, most: int) -> None:
        while len(self._running) > most:
            for note in self._running.pop(next(iter(self._running))):
                self._port.fade(note.name)

    def silence(self) -> None:
        self._running.clear()
        self._tails.clear()
        if self._latched_keys:
            self._latched_keys = frozenset()
        self._port.silence()

    def _is_kept(self, key: Key) -> bool:
        return self._is_sustained or key in (self._latched_keys or ())

    def _add(self, note: Note) -> None:
        """A key that is struck again takes over from its sustained note, as a string does."""
        for earlier in tuple(self.on_key(note.key)):
            if not earlier.is_held or len(self._running[note.key]) >= _MOST_ON_A_KEY:
                self._release(earlier)
        self._running[note.key] = [*self._running.pop(note.key, ()), note]

    def _remove(self, note: Note) -> None:
        notes = self._running[note.key]
        notes.remove(note)
        if not notes:
            del self._running[note.key]

    def _release(self, note: Note) -> None:
        self._remove(note)
        self._tails.append(note)
        self._port.release(note.name)
