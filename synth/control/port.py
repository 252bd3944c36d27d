"""What the MIDI logic may ask of one part on the audio thread."""

from typing import NamedTuple, Protocol


class Strike(NamedTuple):
    """A key, as it should sound."""

    key: int  # as played; with `midi_velocity` it chooses the layers
    midi_velocity: int
    hz: float
    velocity: float  # 0 to 1, after the part's response
    glide_cents: float = 0  # the pitch starts this far from `hz`
    glide_s: float = 0  # and closes in at a steady rate


class Port(Protocol):
    """Every call takes effect at the next quantum, in order. One on a note that has ended does nothing."""

    def start(self, strike: Strike) -> int:
        """Starts a note and returns its name, which is never 0. Stealing and the voice limit are the core's job."""

    def slur(self, name: int, strike: Strike) -> None:
        """Legato: moves a note to another key with no new attack. If it has ended, it starts again under its name."""

    def release(self, name: int) -> None: ...

    def fade(self, name: int) -> None:
        """Ends a note within a few milliseconds, without a click."""

    def silence(self) -> None:
        """Fades all of the part's notes, and clears the effects that it feeds."""

    def set_velocity(self, name: int, velocity: float) -> None: ...

    def set_offset(self, offset: str, value: float, name: int = 0) -> None:
        """Sets a field of `engines.common.note.OFFSETS` for the part, or for one note on top of the part's."""

    def set_controller(self, number: int, value: float) -> None:
        """Where a controller stands, from 0 to 1, for modulation routes."""

    def set_gains(self, left: float, right: float) -> None:
        """Fader, controllers and pan, all in one. The core glides to them, at once if the part is silent."""

    def set_send(self, index: int, gain: float) -> None:
        """The whole gain into one system effect."""
