"""A session's set list, with each sound ready to be put in place."""

from collections.abc import Sequence

from synth.control.installer import Commit, Installer
from synth.studio.sounds import Sound


class SetList:
    """Keeps an unused rack of every sound for each of its parts, so that a change only has to post an event."""

    def __init__(self, installer: Installer, sounds: Sequence[Sound] = (), parts: Sequence[int] = ()) -> None:
        self._installer = installer
        self.sounds, self.parts = tuple(sounds), tuple(dict.fromkeys(parts))
        self.position: int | None = None
        self._ready: dict[int, list[Commit]] = {}  # by position; empty once taken

    def inherit(self, old: "SetList") -> None:
        """Shares the racks that an edit has not changed, as the old list plays on until this one is prepared."""
        for position, (sound, old_sound) in enumerate(zip(self.sounds, old.sounds, strict=False)):
            if self.parts == old.parts and sound == old_sound:
                self._ready[position] = old._ready[position]

    def prepare(self) -> None:
        """Builds the racks that are missing, which is slow."""
        for position, sound in enumerate(self.sounds):
            if not self._ready.get(position):
                self._ready[position] = [
                    self._installer.prepare_instrument(part, sound.instrument, is_edit=False) for part in self.parts
                ]

    def take(self, position: int) -> list[Commit]:
        """Nothing if the sound was chosen so recently that its next racks are not built yet."""
        ready = self._ready[position]
        commits = ready.copy()
        ready.clear()
        return commits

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
