"""What passes over the WebSocket.

The page sends `{"command": name, "id": number, ...}`: the name of a method that is marked `@command`, with its
arguments. One that has an `id` gets a `reply` with its `result` or `error`, after the changes that it made. With a
`revision`, its `path` and `changes` mean what they did in that revision of the session: see `revisions.py`.

The server sends objects with a `type`:

    hello     the schema, the whole session, its revision and the status
    patch     changes to the session, each as [steps, value]; the revision; and `moves`, the new places of old items
    status    titles, what is unsaved, MIDI learn, the morph layers' recordings, the recorder and the song's position
    inactive  the controls that cannot act, and why
    library   the banks and favourites, and the rows of the banks that differ from those in `library_rows`
    pictures  those of one group that the page watches
    modulated where routes have moved their targets just now, by path
    unsaved   the rows of unsaved work, and why it cannot be kept if that is so
    song, song_parts, performance, notes, panics, downloads, audio_file, meters, notice

Binary messages are the sound: interleaved stereo float32. Large files go over HTTP, to `upload` and from `result`.
"""

import asyncio
import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from aiohttp import web
from pydantic import ConfigDict, Field, ValidationError, validate_call
from pydantic_core import to_json

from synth.errors import SynthError
from synth.library.user_banks import NameTakenError
from synth.model.session import PARTS

Message = dict[str, Any]
PartNumber = Annotated[int, Field(ge=0, lt=PARTS)]
# The command is refused if the part has got another sound since the page showed it. None stands for all parts.
ShownPart = Annotated[PartNumber, "shown"]
Method = TypeVar("Method", bound=Callable[..., Any])

_MOST_OFFERED = 64  # with more messages waiting, a slow page misses meters and sound
_MOST_QUEUED = 10_000  # with more, the page is dropped, and connects again when it wakes


class StaleError(SynthError):
    """What a command meant is no longer there."""


def command(method: Method) -> Method:
    """Lets the page call a method. Its arguments are checked against their annotations."""
    checked = validate_call(config=ConfigDict(allow_inf_nan=False, defer_build=True))(method)
    checked.is_command = True  # type: ignore[attr-defined]
    checked.checks_part = method.__annotations__.get("part") in (ShownPart, ShownPart | None)  # type: ignore[attr-defined]
    return checked


def command_in(queue: str) -> Callable[[Method], Method]:
    """A command that leaves the session and the history alone, and so need not wait for edits, nor they for it.

    The commands of one queue run in their order, on a thread of their own.
    """

    def mark(method: Method) -> Method:
        checked = command(method)
        checked.queue = queue  # type: ignore[attr-defined]
        return checked

    return mark


def commands_of(*owners: object) -> dict[str, Callable[..., Any]]:
    return {
        name: getattr(owner, name)
        for owner in owners
        for name, _ in inspect.getmembers(type(owner), lambda member: hasattr(member, "is_command"))
    }


def reply_of(call: Callable[..., Any], arguments: Message) -> Message:
    """Makes a call, and returns the body of a reply: its result or its error."""
    try:
        return {"result": call(**arguments)}
    except StaleError as error:
        return {"error": str(error), "is_stale": True}
    except NameTakenError as error:
        return {"error": str(error), "is_name_taken": True}
    except (SynthError, OSError) as error:
        return {"error": str(error)}
    except ValidationError as error:
        first = error.errors()[0]
        return {"error": f"{'.'.join(map(str, first['loc']))}: {first['msg']}"}
    except Exception as error:  # the editor must outlive it, or unsaved work would go too
        return {"error": f"this is a fault in Halosynth: {type(error).__name__}: {error}"}


class Page:
    """One open window. Messages wait here, so that a slow one holds up no other."""

    def __init__(self, socket: web.WebSocketResponse, reword: Callable[[str, Message], Message]) -> None:
        self.socket, self._reword = socket, reword
        self.watched: dict[str, object] = {}  # paths of groups, and what their pictures last showed
        self.releases: set[bytes] = set()  # MIDI messages that let go of what it holds
        self.is_visible, self.is_listening = True, False
        self._outbox: asyncio.Queue[str | bytes] = asyncio.Queue()

    def send(self, kind: str, body: Message) -> None:
        if self._outbox.qsize() < _MOST_QUEUED:
            self._outbox.put_nowait(encoded(kind, self._reword(kind, body)))

    def offer(self, content: str | bytes) -> None:
        """Sends what is soon out of date, such as meters and sound, unless the page is falling behind."""
        if self._outbox.qsize() < _MOST_OFFERED:
            self._outbox.put_nowait(content)

    async def deliver(self) -> None:
        while self._outbox.qsize() < _MOST_QUEUED:
            content = await self._outbox.get()
            await (self.socket.send_bytes(content) if isinstance(content, bytes) else self.socket.send_str(content))
        await self.socket.close()


def _printable(value: Any) -> Any:
    """A file's name may hold bytes that are no text."""
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_printable(item) for item in value]
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def encoded(kind: str, body: Message) -> str:
    message = {"type": kind, **body}
    try:
        return to_json(message, inf_nan_mode="null", serialize_as_any=True).decode()
    except ValueError:
        return to_json(_printable(message), inf_nan_mode="null", serialize_as_any=True).decode()
