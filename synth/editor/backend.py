"""The editor's backend: it runs the pages' commands on the synthesizer, and tells the pages what has changed.

All of it runs on the server's event loop, and hands slow work to other threads.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

import mido

from dsp.params import Params
from engines.common.shaping import Shaped
from synth import pictures
from synth.editor import wording
from synth.editor.audio_drop import AudioDrop
from synth.editor.dummy_output import DummyOutput
from synth.editor.edits import Edits
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.meters import Meters
from synth.editor.modulated_values import ModulatedValues
from synth.editor.playing import ImmediateCommands, SoundingKeys
from synth.editor.presets import Presets
from synth.editor.protocol import Message, Page, commands_of, encoded, reply_of
from synth.editor.recovery import Recovery
from synth.editor.schema import schema
from synth.editor.sound_design import SoundDesign
from synth.editor.state import differences, for_page, group_at
from synth.editor.transport import Transport
from synth.editor.uploads import Uploads
from synth.live.player import Player
from synth.model.spelling import quoted
from synth.synthesizer import Synth

_TICK_S = 0.04
_STREAM_S = 0.008
_EDITS = "edits"  # the queue of the commands that name no other


@dataclass(eq=False)
class _Job:
    call: Callable[..., Any]
    arguments: Message = field(default_factory=dict)
    waiting: list[tuple[Page, Any]] = field(default_factory=list)  # with the id of each request

    @property
    def queue(self) -> str:
        return getattr(self.call, "queue", _EDITS)

    @property
    def sets_only_numbers(self) -> bool:
        changes = self.arguments.get("changes")
        return isinstance(changes, dict) and all(isinstance(value, int | float) for value in changes.values())

    def supersedes(self, other: "_Job") -> bool:
        """Of a drag's moves that are still waiting, only the latest matters."""
        mine, others = self.arguments.get("changes"), other.arguments.get("changes")
        is_same_move = isinstance(mine, dict) and isinstance(others, dict) and mine.keys() == others.keys()
        return is_same_move and self.arguments.get("gesture") == other.arguments.get("gesture")


class _Queue:
    def __init__(self, name: str) -> None:
        self.jobs: deque[_Job] = deque()
        self.has_jobs = asyncio.Event()
        self.thread = ThreadPoolExecutor(1, f"halosynth-{name}")


def _picture_inputs(group: Params) -> object:
    """A source's pictures are costly, and do not depend on its level, pitch, filter or envelopes."""
    return group.__dict__ | dict.fromkeys(Shaped.model_fields) if isinstance(group, Shaped) else group


class Backend:
    def __init__(self, synth: Synth, output: Player | DummyOutput) -> None:
        self._synth, self._is_streamed = synth, isinstance(output, DummyOutput)
        self._output = output if isinstance(output, DummyOutput) else output.output
        self._play = synth.send if isinstance(output, DummyOutput) else output.play
        self.pages: set[Page] = set()
        self._notices: deque[Message] = deque(maxlen=8)  # any thread may add one
        self.history = History(synth)
        self.recovery = Recovery(synth, self.history, self.notify)
        self._presets, self._transport = Presets(synth, self.history), Transport(synth, self.history, self.notify)
        self.uploads = Uploads()
        self.audio = AudioDrop(self.history, self.uploads)
        edits = Edits(synth, self.history, self.uploads, self._presets.mark_stale)
        self._features: list[Feature] = [
            self.recovery,
            self.history,
            edits,
            SoundDesign(synth.studio, self.history),
            self._presets,
            self._transport,
            self.audio,
        ]
        self._commands = commands_of(*self._features)
        self._keys = SoundingKeys()
        self._picture_threads = ThreadPoolExecutor(2, "halosynth-pictures")
        self._queues = {name: _Queue(name) for name in {_Job(call).queue for call in self._commands.values()}}
        self._shown = self.history.state.whole()
        self._shown_state = self.history.state
        self._latest: dict[str, Message] = {}  # the last message of each type that a new page needs too

    def notify(self, text: str, is_error: bool = False) -> None:
        self._notices.append({"text": text, "is_error": is_error})

    # Pages

    def reworded(self, kind: str, body: Message) -> Message:
        return wording.reworded(kind, body, self.history.state.whole)

    def join(self, page: Page) -> None:
        self._publish()
        stream_rate = self._synth.sample_rate if self._is_streamed else None
        session = for_page(self._shown)
        page.send("hello", {"schema": schema(), "session": session, "stream_rate": stream_rate} | self._status())
        for kind, body in self._latest.items():
            page.send(kind, body)
        self.pages.add(page)
        self._presets.is_stale = True

    def leave(self, page: Page) -> None:
        self.pages.discard(page)
        for channel, note in page.held:
            self._play(mido.Message("note_off", channel=channel, note=note))

    def receiver(self, page: Page) -> Callable[[Message], None]:
        immediate = commands_of(ImmediateCommands(page, self._play, self._panic))

        def receive(message: Message) -> None:
            name, waiting = str(message.pop("command", "")), [(page, message.pop("id", None))]
            if name in self._commands:
                self._enqueue(_Job(self._commands[name], message, waiting))
            elif name in immediate:
                self._reply(waiting, reply_of(immediate[name], message))
            else:
                self._reply(waiting, {"error": f"there is no command {quoted(name)}"})

        return receive

    def _panic(self) -> None:
        self._synth.panic()
        self._keys.clear()
        self._enqueue(_Job(self._transport.stop_song))

    def _reply(self, waiting: list[tuple[Page, Any]], body: Message) -> None:
        if "error" in body and not waiting:
            self.notify(body["error"], is_error=True)
        for page, number in waiting:
            if number is not None:
                page.send("reply", {"id": number} | body)

    def _broadcast(self, kind: str, body: Message) -> None:
        """Sends a message to all pages, unless it equals the last of its kind."""
        if self._latest.get(kind) != body:
            self._latest[kind] = body
            for page in self.pages:
                page.send(kind, body)

    def _status(self) -> Message:
        return {"status": {key: value for feature in self._features for key, value in feature.status().items()}}

    def _publish(self) -> None:
        if (state := self.history.state) is not self._shown_state:
            old, self._shown, self._shown_state = self._shown, state.whole(), state
            changes = for_page(list(differences(old, self._shown)))
            for page in self.pages if changes else ():
                page.send("patch", {"changes": changes})
        self._broadcast("status", self._status())
        for feature in self._features:
            for kind, body in feature.messages().items():
                self._broadcast(kind, body)
        while self._notices and self.pages:
            notice = self._notices.popleft()
            for page in self.pages:
                page.send("notice", notice)

    # Tasks

    async def run(self) -> None:
        """Runs the backend's tasks until it is cancelled."""
        unwatch = self._synth.watch_midi(self._keys.follow)
        picture_tasks = self._send_pictures(sources=True), self._send_pictures(sources=False)
        try:
            queues = map(self._run_jobs, self._queues.values())
            await asyncio.gather(*queues, self._poll(), self._list_presets(), *picture_tasks, self._stream_audio())
        finally:
            unwatch()

    def close(self) -> None:
        """Makes the edits that still wait, and autosaves. Call it after the event loop has ended."""
        self._picture_threads.shutdown(cancel_futures=True)
        for queue in self._queues.values():
            queue.thread.shutdown()
        with ExitStack() as closing:
            closing.callback(self.uploads.close)
            for feature in self._features:
                closing.callback(feature.close)
            for job in self._queues[_EDITS].jobs:
                self._run_job(job)

    def _enqueue(self, job: _Job) -> None:
        queue = self._queues[job.queue]
        for other in reversed(queue.jobs):
            if job.supersedes(other):
                queue.jobs.remove(other)
                job.waiting[:0] = other.waiting
                break
            if not other.sets_only_numbers:  # a move must not be taken past a change of structure
                break
        queue.jobs.append(job)
        queue.has_jobs.set()

    def _run_job(self, job: _Job) -> Message:
        if job.queue == _EDITS and (error := reply_of(self.history.record, {}).get("error")):
            self.notify(error, is_error=True)
        return reply_of(job.call, job.arguments)

    async def _run_jobs(self, queue: _Queue) -> None:
        while await queue.has_jobs.wait():
            while queue.jobs:
                job = queue.jobs.popleft()
                body = await asyncio.shield(asyncio.wrap_future(queue.thread.submit(self._run_job, job)))
                self._publish()
                self._reply(job.waiting, body)
            queue.has_jobs.clear()

    async def _poll(self) -> None:
        """Sends the pages the changes that MIDI, OSC or a file have made, and the meters."""
        meters, shown = Meters(self._synth.core), None
        modulated = ModulatedValues(self._synth.studio)
        while True:
            await asyncio.sleep(_TICK_S)
            self._synth.poll()
            if not self._queues[_EDITS].has_jobs.is_set() and self.history.is_behind:
                self._enqueue(_Job(self.history.record))
            if not self.pages:
                continue
            self._publish()
            self._broadcast("notes", {"notes": self._keys.notes()})
            modulated.send_to(self.pages)
            if watchers := [page for page in self.pages if page.is_visible]:
                health = {"load": round(self._output.load, 2), "dropouts": self._output.dropouts}
                reading = encoded("meters", meters.read() | health | {"voices": self._synth.voices})
                for page in watchers if (reading, watchers) != shown else ():
                    page.offer(reading)
                shown = reading, watchers

    async def _list_presets(self) -> None:
        while True:
            await asyncio.sleep(2 * _TICK_S)
            if self._presets.is_stale and self.pages:
                body = await asyncio.to_thread(reply_of, self._presets.listing, {})
                self._reply([], body)
                if "result" in body:
                    self._broadcast("presets", body["result"])

    async def _send_pictures(self, sources: bool) -> None:
        """Sources' pictures have a task of their own: they may render or compile, and the others must not wait."""
        loop = asyncio.get_running_loop()
        while True:
            await asyncio.sleep(_TICK_S / 2 if self.pages else _TICK_S * 2)
            for page, path in [(each, path) for each in self.pages for path in each.watched]:
                group = group_at(self._shown, path)
                is_mine = isinstance(group, Params) and isinstance(group, Shaped) == sources
                if is_mine and path in page.watched and _picture_inputs(group) != page.watched[path]:
                    page.watched[path] = _picture_inputs(group)
                    arguments = {"group": group, "sample_rate": self._synth.sample_rate}
                    body = await loop.run_in_executor(self._picture_threads, reply_of, pictures.pictures_for, arguments)
                    page.send("pictures", {"path": path, "pictures": body.get("result", [])})
                    self._reply([], body)

    async def _stream_audio(self) -> None:
        tape = self._synth.core.tape()
        while self._is_streamed:
            listeners = [page for page in self.pages if page.is_listening]
            audio = tape.read()[1]
            for page in listeners if audio.any() or (len(audio) and not self._synth.is_silent) else ():
                page.offer(audio.tobytes())
            await asyncio.sleep(_STREAM_S if listeners else _TICK_S)
