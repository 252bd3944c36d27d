"""A session's set list, with each sound ready to be put in place."""

from collections.abc import Sequence

from synth.control.installer import Installer
from synth.control.rack import Rack
from synth.studio.sounds import Sound


class SetList:
    """Keeps an unused rack of every sound for each of its parts, so that a change only has to post an event."""

    def __init__(self, sounds: Sequence[Sound] = (), parts: Sequence[int] = ()) -> None:
        self.sounds, self.parts = tuple(sounds), tuple(dict.fromkeys(parts))
        self.position: int | None = None
        self._racks: list[dict[int, Rack]] = [{} for _ in sounds]  # by position and part; empty once taken

    def changed(self, sounds: Sequence[Sound] | None, parts: Sequence[int], installer: Installer) -> "SetList":
        """Itself if nothing differs. Else a prepared list that shares the racks of the sounds that have stayed."""
        new = SetList(self.sounds if sounds is None else sounds, parts)
        if (new.sounds, new.parts) == (self.sounds, self.parts):
            return self
        for position, (sound, old_sound) in enumerate(zip(new.sounds, self.sounds, strict=False)):
            if new.parts == self.parts and sound == old_sound:
                new._racks[position] = self._racks[position]
        new.prepare(installer)
        return new

    def prepare(self, installer: Installer) -> None:
        """Builds the racks that are missing, which is slow."""
        for position, sound in enumerate(self.sounds):
            if not self._racks[position]:
                self._racks[position] = {part: installer.build(part, sound.instrument) for part in self.parts}

    def ready(self) -> list[dict[int, Rack]]:
        """For each position but the current one, which a program change leaves as it is."""
        return [{} if position == self.position else racks for position, racks in enumerate(self._racks)]

    def take(self, position: int) -> dict[int, Rack]:
        """Nothing if the sound was chosen so recently that its next racks are not built yet."""
        racks = self._racks[position].copy()
        self._racks[position].clear()
        return racks

    def carry_on_from(self, old: "SetList") -> None:
        """Stays with the current sound, wherever an edit has moved it."""
        if old.position is not None:
            current = old.sounds[old.position]
            if old.position < len(self.sounds) and self.sounds[old.position].shares_file(current):
                self.position = old.position
            else:
                self.start_at(current)

    def start_at(self, playing: Sound | None) -> None:
        """The list starts from the sound that is playing, if that is in it."""
        places = (place for place, sound in enumerate(self.sounds) if playing and sound.shares_file(playing))
        self.position = next(places, None)


def stepped(position: int | None, step: int, count: int) -> int:
    """Round and round. From outside a list, the first step leads to one of its ends."""
    return (step + (position if position is not None else -1 if step > 0 else 0)) % count
