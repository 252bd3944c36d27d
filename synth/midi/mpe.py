"""MIDI Polyphonic Expression: zones, in which each note has a channel of its own to be bent, pressed and coloured."""

from dataclasses import dataclass

from synth.midi.controls import Control, bend_travel
from synth.midi.parameters import DATA_ENTRY, RegisteredParameters, Rpn
from synth.model.session import Master

CHANNELS = 16
LOWER, UPPER = 0, 15  # the master channels
_DEFAULT_RANGE_CENTS = 4800


@dataclass(slots=True)
class Finger:
    """Where a member channel's three dimensions stand. One that never came is neutral."""

    channel: int
    master: int
    range_cents: float
    bend: float = 0
    pressure: int | None = None
    timbre: int | None = None

    def rest(self) -> None:
        self.bend, self.pressure, self.timbre = 0, None, None

    def slide(self, position: int) -> None:
        self.bend = bend_travel(position)


class Zones:
    """The lower zone has the channels after 1 as members, the upper zone those before 16."""

    def __init__(self) -> None:
        self.fingers: dict[int, Finger] = {}  # by member channel
        self._counts = {LOWER: 0, UPPER: 0}
        self._settings = False, 0, _DEFAULT_RANGE_CENTS / 100
        self._registered = [RegisteredParameters() for _ in range(CHANNELS)]

    def layout(self) -> list[int]:
        """For each channel, the one whose parts it plays."""
        return [self.fingers[channel].master if channel in self.fingers else channel for channel in range(CHANNELS)]

    def configure(self, master: Master) -> None:
        """What a controller has set up holds until these settings change."""
        settings = master.mpe, master.mpe_upper_channels, master.mpe_bend_semitones
        if settings != self._settings:
            self._settings = settings
            self.reset()

    def reset(self) -> None:
        is_on, upper_count, semitones = self._settings
        self._registered = [RegisteredParameters() for _ in range(CHANNELS)]
        self._resize(LOWER, 15 * is_on, 100 * semitones)
        self._resize(UPPER, upper_count * is_on, 100 * semitones)

    def enter_data(self, channel: int, control: int, value: int) -> bool:
        """Follows every channel's RPNs. True if this one set up a zone."""
        registered = self._registered[channel]
        if control == Control.RESET:
            registered.deselect()
        number = registered.receive(control, value) if control in DATA_ENTRY else None
        if number == Rpn.MPE_ZONE and control == Control.DATA and channel in self._counts:
            self._resize(channel, min(value, 15), _DEFAULT_RANGE_CENTS)
            return True
        if number == Rpn.BEND_RANGE and channel in self.fingers:
            for finger in self.members(self.fingers[channel].master):
                finger.range_cents = registered.bend_range_cents or 0
        return False

    def members(self, master: int) -> list[Finger]:
        return [finger for finger in self.fingers.values() if finger.master == master]

    def _resize(self, master: int, count: int, range_cents: float) -> None:
        """The other zone gives way."""
        other = UPPER - master
        self._counts[master] = count
        if count:
            self._counts[other] = max(0, min(self._counts[other], 14 - count))
        kept = [finger for finger in self.members(other) if abs(finger.channel - other) <= self._counts[other]]
        added = [Finger(abs(master - step), master, range_cents) for step in range(1, count + 1)]
        self.fingers.clear()
        self.fingers.update({finger.channel: finger for finger in (*kept, *added)})
