"""The page's commands that never wait, and the performance as the page shows it."""

import time
from collections.abc import Callable
from typing import Annotated

import mido
from pydantic import Field

from synth.editor.feature import Feature
from synth.editor.protocol import Message, Page, command, command_in
from synth.errors import SynthError
from synth.midi.controls import Control
from synth.synthesizer import Synth

_MOST_WATCHED = 256
_READ_EVERY_S = 0.03


def _release_of(message: mido.Message) -> mido.Message | None:
    """What lets go of that key, pedal, pressure or sprung wheel."""
    if message.type in ("note_on", "note_off"):
        return mido.Message("note_off", channel=message.channel, note=message.note)
    if message.type == "pitchwheel":
        return message.copy(pitch=0)
    is_pedal = message.type == "control_change" and message.control in (
        Control.SUSTAIN,
        Control.SOSTENUTO,
        Control.SOFT,
    )
    return message.copy(value=0) if is_pedal or message.type == "aftertouch" else None


def _is_release(message: mido.Message) -> bool:
    amounts = (getattr(message, name, 0) for name in ("velocity", "pitch", "value"))
    return message.type == "note_off" or not any(amounts)


class ImmediateCommands:
    def __init__(self, page: Page, play: Callable[[mido.Message], None], silence: Callable[[], None]) -> None:
        self._page, self._play, self._silence = page, play, silence

    @command
    def midi(self, data: Annotated[list[int], Field(min_length=2, max_length=3)]) -> None:
        try:
            message = mido.Message.from_bytes(data)
        except ValueError as error:
            raise SynthError(f"this is no MIDI message: {error}") from None
        if release := _release_of(message):
            (self._page.releases.discard if _is_release(message) else self._page.releases.add)(bytes(release.bytes()))
        self._play(message)

    @command
    def panic(self) -> None:
        self._silence()

    @command
    def watch(self, paths: list[str]) -> None:
        """Asks for the pictures of the groups that the page shows."""
        self._page.watched = {path: self._page.watched.get(path) for path in paths[:_MOST_WATCHED]}

    @command
    def visible(self, is_visible: bool) -> None:
        self._page.is_visible = is_visible

    @command
    def listen(self) -> None:
        self._page.is_listening = True


class ShownPerformance(Feature):
    """Pages keep no memory of wheels, keys and controllers: they show what the audio thread has."""

    def __init__(self, synth: Synth) -> None:
        self._synth = synth
        self._panics = 0
        self._read_s = 0.0
        self._messages: dict[str, Message] = {}

    def messages(self) -> dict[str, Message]:
        if time.monotonic() - self._read_s > _READ_EVERY_S:
            (moved, channels), self._read_s = self._synth.performance, time.monotonic()
            wheels = [
                {"controllers": each.controllers, "bend": each.bend, "pressure": each.pressure} for each in channels
            ]
            notes = sorted({key for channel in channels for key in channel.keys})
            self._messages = {"performance": {"moved": moved, "channels": wheels}, "notes": {"notes": notes}}
        return self._messages | {"panics": {"count": self._panics}}

    def panic(self) -> None:
        self._synth.panic()
        self._panics += 1

    @command_in("performance")
    def take_back(self, path: str) -> None:
        self._synth.take_back(path)

    @command_in("performance")
    def end_performance(self) -> None:
        self._synth.end_performance()
