"""A session's set list, with each sound ready to be put in place."""

from collections.abc import Sequence

from synth.core.desk import Commit, Desk
from synth.sounds import Sound


class SetList:
    """Keeps an unused rack of every sound for each of its parts, so that a change only has to post an event."""

    def __init__(self, desk: Desk, sounds: Sequence[Sound] = (), parts: Sequence[int] = ()) -> None:
        self._desk = desk
        self.sounds, self.parts = tuple(sounds), tuple(dict.fromkeys(parts))
        self.position: int | None = None
        self._ready: dict[int, list[Commit]] = {}

    def inherit(self, old: "SetList") -> None:
        """Takes over what an edit has not changed."""
        for position, (sound, old_sound) in enumerate(zip(self.sounds, old.sounds, strict=False)):
            if self.parts == old.parts and sound == old_sound and (ready := old.take(position)):
                self._ready[position] = ready

    def prepare(self) -> None:
        """Builds the racks that are missing, which is slow."""
        for position, sound in enumerate(self.sounds):
            if position not in self._ready:
                self._ready[position] = [
                    self._desk.prepare_instrument(part, sound.instrument, is_edit=False) for part in self.parts
                ]

    def take(self, position: int) -> list[Commit] | None:
        """None if the sound was chosen so recently that its next racks are not built yet."""
        return self._ready.pop(position, None)

    def start_at(self, playing: Sound | None) -> None:
        """The list starts from the sound that is playing, if that is in it."""
        places = (place for place, sound in enumerate(self.sounds) if playing and sound.shares_file(playing))
        self.position = next(places, None)


def stepped(position: int | None, step: int, count: int) -> int:
    """Round and round. From outside a list, the first step leads to one of its ends."""
    return (step + (position if position is not None else -1 if step > 0 else 0)) % count
