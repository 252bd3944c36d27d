"""The page's commands that never wait, and the keys that are down."""

from collections.abc import Callable
from typing import Annotated

import mido
from pydantic import Field

from synth.editor.protocol import Page, command
from synth.errors import SynthError
from synth.midi.controls import Control
from synth.midi.kinds import is_press

_MOST_WATCHED = 256


class ImmediateCommands:
    def __init__(self, page: Page, play: Callable[[mido.Message], None], silence: Callable[[], None]) -> None:
        self._page, self._play, self._silence = page, play, silence

    @command
    def midi(self, data: Annotated[list[int], Field(min_length=2, max_length=3)]) -> None:
        try:
            message = mido.Message.from_bytes(data)
        except ValueError as error:
            raise SynthError(f"this is no MIDI message: {error}") from None
        if message.type in ("note_on", "note_off"):
            (self._page.held.add if is_press(message) else self._page.held.discard)((message.channel, message.note))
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


class SoundingKeys:
    """The keys that are down, for the page's keyboard. Any thread may call `follow`."""

    def __init__(self) -> None:
        self._down: list[set[int]] = [set() for _ in range(16)]

    def follow(self, message: mido.Message) -> None:
        if is_press(message):
            self._down[message.channel].add(message.note)
        elif message.type in ("note_on", "note_off"):
            self._down[message.channel].discard(message.note)
        elif message.type == "control_change" and message.control >= Control.ALL_SOUND_OFF:
            self._down[message.channel].clear()

    def clear(self) -> None:
        for keys in self._down:
            keys.clear()

    def notes(self) -> list[int]:
        return sorted(set[int]().union(*self._down))
