"""A session's set list, with each entry ready to be put in place."""

from collections.abc import Callable, Sequence

from synth.control.offer import Ready
from synth.control.rack import Rack
from synth.studio.entries import Entry, LoadedSession
from synth.studio.scene import Scene
from synth.studio.sounds import Sound

SceneBuilder = Callable[[LoadedSession], Scene]


class SetList:
    """Keeps a scene for each session, and for each instrument an unused rack in each of the gig's `parts`.

    So a step only has to post events.
    """

    def __init__(self, entries: Sequence[Entry] = (), parts: Sequence[int] = ()) -> None:
        self.entries, self.parts = tuple(entries), tuple(dict.fromkeys(parts))
        self.position: int | None = None
        self.scenes: dict[int, Scene] = {}  # by position
        self._racks: list[dict[int, Rack]] = [{} for _ in entries]  # by position and part; empty once taken

    def changed(self, entries: Sequence[Entry] | None, parts: Sequence[int]) -> "SetList":
        """Itself if nothing differs. Else one that shares what is prepared for the entries that have stayed.

        The scene that plays also stays if its file now says something else.
        """
        new = SetList(self.entries if entries is None else entries, parts)
        if (new.entries, new.parts) == (self.entries, self.parts):
            return self
        for old, position in self._moves_to(new).items():
            is_same = self.entries[old] == new.entries[position]
            if old in self.scenes and (is_same or old == self.position):
                new.scenes[position] = self.scenes[old]
            elif is_same and new.parts == self.parts:
                new._racks[position] = self._racks[old]
        return new

    def _moves_to(self, new: "SetList") -> dict[int, int]:
        """The new position of each entry that has stayed: of the very same, else of one from the same file."""
        moves: dict[int, int] = {}
        free = dict(enumerate(new.entries))
        for is_match in _is_identical, _has_same_file:
            for in_place in True, False:
                for old, entry in enumerate(self.entries):
                    places = [] if old in moves else [old] if in_place else list(free)
                    found = next((at for at in places if at in free and is_match(entry, free[at])), None)
                    if found is not None:
                        moves[old] = found
                        del free[found]
        return moves

    def prepare(self, gig: Scene, build_scene: SceneBuilder) -> None:
        """Builds what is missing, which is slow."""
        for position, entry in enumerate(self.entries):
            if isinstance(entry, LoadedSession):
                if position not in self.scenes:
                    self.scenes[position] = build_scene(entry)
            elif not self._racks[position]:
                self._racks[position] = {part: gig.installer.build(part, entry.instrument) for part in self.parts}

    def ready(self, gig: Scene) -> list[Ready | None]:
        """For each position. The gig has the current one's instrument already."""

        def at(position: int) -> Ready | None:
            if position in self.scenes:
                return Ready(self.scenes[position].installer, {})
            if position == self.position:
                return Ready(gig.installer, {})
            return Ready(gig.installer, self._racks[position]) if self._racks[position] else None

        return list(map(at, range(len(self.entries))))

    def take(self, position: int) -> dict[int, Rack]:
        """Nothing if the instrument was chosen so recently that its next racks are not built yet."""
        racks = self._racks[position].copy()
        self._racks[position].clear()
        return racks

    def carry_on_from(self, old: "SetList") -> None:
        """Stays with the current entry, wherever an edit has moved it."""
        if old.position is not None:
            self.position = old._moves_to(self).get(old.position)

    def start_at(self, playing: Sound | None) -> None:
        """The list starts from the instrument that is playing, if that is in it."""
        places = (place for place, entry in enumerate(self.entries) if playing and _has_same_file(entry, playing))
        self.position = next(places, None)


def _is_identical(one: Entry, other: Entry) -> bool:
    return one is other


def _has_same_file(one: Entry, other: Entry) -> bool:
    return type(one) is type(other) and one.file is not None and one.file == other.file


def stepped(position: int | None, step: int, count: int) -> int:
    """Round and round. From outside a list, the first step leads to one of its ends."""
    return (step + (position if position is not None else -1 if step > 0 else 0)) % count
