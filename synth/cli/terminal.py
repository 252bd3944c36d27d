"""The keys of the terminal, as they are pressed.

A plain terminal sends only characters. One that speaks kitty's keyboard protocol also tells when a key comes up,
and where it lies whatever the layout.
"""

import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from typing import NamedTuple

LEFT, RIGHT, FOCUS_LOST = "left", "right", "focus lost"

_ASK_FOR_KEY_UPS = b"\x1b[>15u\x1b[?1004h"  # other terminals ignore the first; the second reports the focus
_STOP_KEY_UPS = b"\x1b[?1004l\x1b[<u"
_SEQUENCE = re.compile(r"\x1b\[([0-?]*)[ -/]*([@-~])|\x1bO([@-~])|(.)", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b(\[[0-?]{0,64}|O)?\Z")
_ARROWS = {"D": LEFT, "C": RIGHT}
_WINDOWS_ARROWS = {"K": LEFT, "M": RIGHT}
_CONTROL, _COMMAND_KEYS = 4, 2 | 4 | 8 | 16 | 32  # bits of the modifiers: all but shift and the locks


class KeyAction(Enum):
    TYPED = 0  # pressed or repeating, and nothing will tell when it comes up
    DOWN = 1
    REPEAT = 2
    UP = 3


class Key(NamedTuple):
    name: str  # a character in lower case, or one of the names above
    action: KeyAction = KeyAction.TYPED


class Decoder:
    def __init__(self) -> None:
        self._rest = ""

    def keys(self, text: str) -> list[Key]:
        """Raises KeyboardInterrupt for Ctrl-C, of which kitty's protocol makes no signal."""
        text = self._rest + text
        end = unfinished.start() if (unfinished := _UNFINISHED.search(text)) else len(text)
        self._rest = text[end:]
        return [key for match in _SEQUENCE.finditer(text, 0, end) if (key := _decoded(*match.groups()))]


def _decoded(parameters: str | None, final: str | None, keypad: str | None, character: str | None) -> Key | None:
    if character:
        return Key(character.lower())
    if final == "O":
        return Key(FOCUS_LOST)
    fields = [[int(n) if n.isdecimal() else 0 for n in field.split(":")] for field in f"{parameters};1".split(";")]
    (code, _, place, *_), (modifiers, event, *_) = [*fields[0], 0, 0], [*fields[1], 1]
    action, held = KeyAction(event if event in (2, 3) else 1), max(modifiers - 1, 0)
    if final == "u" and 0 < max(code, place) <= sys.maxunicode:
        if held & _CONTROL and ord("c") in (code, place):
            raise KeyboardInterrupt
        return Key(chr(place or code), action) if action is KeyAction.UP or not held & _COMMAND_KEYS else None
    return Key(arrow, action) if (arrow := _ARROWS.get(final or keypad or "")) else None


def has_keyboard() -> bool:
    """False in a pipe, and in a background job, which reading the terminal would stop."""
    with suppress(OSError, ValueError, AttributeError):
        return sys.stdin.isatty() and (sys.platform == "win32" or os.tcgetpgrp(0) == os.getpgrp())
    return False


if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def reading_keys() -> Iterator[Callable[[float], list[Key]]]:
        def read(longest_wait_s: float) -> list[Key]:
            deadline_s, keys = time.monotonic() + longest_wait_s, []
            while not msvcrt.kbhit() and time.monotonic() < deadline_s:
                time.sleep(0.001)
            while msvcrt.kbhit():
                character = msvcrt.getwch()
                if character == "\x03":
                    raise KeyboardInterrupt
                keys.append(
                    Key(_WINDOWS_ARROWS.get(msvcrt.getwch(), "") if character in "\0\xe0" else character.lower())
                )
            return keys

        yield read

else:
    import select
    import termios

    @contextmanager
    def reading_keys() -> Iterator[Callable[[float], list[Key]]]:
        """Yields a function that reads keys, with a timeout. However the block ends, the terminal is restored."""
        decoder, before, settings = Decoder(), termios.tcgetattr(0), termios.tcgetattr(0)
        settings[0] &= ~termios.IXON  # Ctrl-S would freeze the status line
        settings[3] &= ~(termios.ICANON | termios.ECHO)
        settings[6][termios.VMIN], settings[6][termios.VTIME] = 1, 0
        for control in (termios.VSUSP, termios.VQUIT):  # these would stop the sound and not restore the terminal
            settings[6][control] = os.fpathconf(0, "PC_VDISABLE")

        def tell(request: bytes) -> None:
            with suppress(OSError):
                os.write(2 if os.isatty(2) else 0, request)

        def read(longest_wait_s: float) -> list[Key]:
            if not select.select([0], [], [], longest_wait_s)[0]:
                return []
            with suppress(OSError):
                if typed := os.read(0, 1024):
                    return decoder.keys(typed.decode(errors="ignore"))
            time.sleep(longest_wait_s)  # the terminal has gone
            return []

        try:
            termios.tcsetattr(0, termios.TCSANOW, settings)
            tell(_ASK_FOR_KEY_UPS)
            yield read
        finally:
            tell(_STOP_KEY_UPS)
            with suppress(termios.error):
                termios.tcsetattr(0, termios.TCSANOW, before)
                termios.tcflush(0, termios.TCIFLUSH)  # notes are not for the shell
