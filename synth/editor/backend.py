"""The editor's backend: it runs the pages' commands on the synthesizer, and tells the pages what has changed.

All of it runs on the server's event loop, and hands slow work to other threads.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, nullcontext
from typing import Any

import mido

from dsp.params import Params
from engines.common.shaping import Shaped
from synth import pictures
from synth.editor import wording
from synth.editor.activity import InactiveControls
from synth.editor.audio_drop import AudioDrop
from synth.editor.downloads import Downloads
from synth.editor.dropped_presets import DroppedPresets
from synth.editor.dummy_output import DummyOutput
from synth.editor.edits import Edits
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.jobs import EDITS, Job, Queue
from synth.editor.meters import Meters
from synth.editor.modulated_values import ModulatedValues
from synth.editor.playing import ImmediateCommands, ShownPerformance
from synth.editor.presets import Presets
from synth.editor.protocol import Message, Page, commands_of, encoded, reply_of
from synth.editor.recovery import Recovery
from synth.editor.revisions import Revisions
from synth.editor.song import Songs
from synth.editor.sound_design import SoundDesign
from synth.editor.stage import Stage
from synth.editor.state import differences, for_page, group_at
from synth.editor.takes import Takes
from synth.editor.tunings import Tunings
from synth.editor.uploads import Uploads
from synth.editor.zones import Roots
from synth.live.player import Player
from synth.model.spelling import quoted
from synth.parameters.lineage import rearrangements
from synth.synthesizer import Synth

_TICK_S = 0.04
_STREAM_S = 0.008
_SLOW_S = 0.02  # live numbers pass an edit that takes longer


def _picture_inputs(group: Params) -> dict[str, Any]:
    """A source's pictures are costly, and do not depend on its level, pitch, filter or envelopes."""
    return {key: value for key, value in group if not (isinstance(group, Shaped) and key in Shaped.model_fields)}


class Backend:
    def __init__(self, synth: Synth, output: Player | DummyOutput) -> None:
        self._synth, self._is_streamed = synth, isinstance(output, DummyOutput)
        self._output = output if isinstance(output, DummyOutput) else output.output
        self._play = synth.send if isinstance(output, DummyOutput) else output.play
        self.pages: set[Page] = set()
        self._notices: deque[Message] = deque(maxlen=8)  # any thread may add one
        self.history = History(synth)
        self.recovery = Recovery(synth, self.history, self.notify)
        self._presets = Presets(synth, self.history)
        self.uploads = Uploads()
        self._revisions = Revisions(synth.studio)
        self._edits = Edits(synth, self.history, self._revisions, self.uploads, self._presets.listing.mark_stale)
        self.downloads = Downloads()
        self._songs = Songs(synth, self.history, self.downloads, self.notify)
        self._features: list[Feature] = [
            self.recovery,
            self.history,
            SoundDesign(synth.studio, self.history),
            self._edits,
            Roots(self._revisions),
            self._presets,
            Stage(synth, self.history, self._presets.file_of),
            InactiveControls(self.history),
            self._songs,
            Takes(synth.core, self.downloads, self.notify),
            Tunings(synth, self.history, self.notify),
            AudioDrop(self.history, self.uploads, self.downloads),
            ShownPerformance(synth),
            self.downloads,
            DroppedPresets(self.uploads, self._presets.listing.mark_stale),
        ]
        self._commands = commands_of(*self._features)
        self._picture_threads = ThreadPoolExecutor(2, "halosynth-pictures")
        self._queues = {name: Queue(name) for name in {Job(call).queue for call in self._commands.values()}}
        self._shown = self._revisions.present()
        self._latest: dict[str, Message] = {}  # the last message of each type that a new page needs too

    def notify(self, text: str, is_error: bool = False) -> None:
        self._notices.append({"text": text, "is_error": is_error})

    # Pages

    def reworded(self, kind: str, body: Message) -> Message:
        return wording.reworded(kind, body, lambda: self._shown.whole)

    def join(self, page: Page) -> None:
        self._publish()
        stream_rate = self._synth.sample_rate if self._is_streamed else None
        shown = {"session": for_page(self._shown.whole), "revision": self._shown.revision}
        page.send("hello", {"schema": wording.worded_schema(), "stream_rate": stream_rate} | shown | self._status())
        for kind, body in self._latest.items():
            page.send(kind, body)
        self.pages.add(page)

    def leave(self, page: Page) -> None:
        self.pages.discard(page)
        for release in page.releases:
            self._play(mido.Message.from_bytes(release))

    def receiver(self, page: Page) -> Callable[[Message], None]:
        immediate = commands_of(ImmediateCommands(page, self._play, self._panic))

        def receive(message: Message) -> None:
            name, waiting = str(message.pop("command", "")), [(page, message.pop("id", None))]
            if not isinstance(revision := message.pop("revision", None), int | None):
                self._reply(waiting, {"error": "a revision is a whole number"})
            elif name in self._commands:
                self._enqueue(Job(self._commands[name], message, waiting, revision))
            elif name in immediate:
                self._reply(waiting, reply_of(immediate[name], message))
            else:
                self._reply(waiting, {"error": f"there is no command {quoted(name)}"})

        return receive

    def _panic(self) -> None:
        for feature in self._features:
            feature.panic()
        self._enqueue(Job(self._songs.stop_song))  # for a play that is still loading its sounds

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
        self._broadcast("status", self._status())  # first, since a page draws a new arrangement at once
        if (now := self._revisions.present()) is not self._shown:
            old, self._shown = self._shown, now
            changes = for_page(list(differences(old.whole, now.whole)))
            moves = dict(rearrangements(old.whole, now.whole)) if now.revision != old.revision else {}
            for page in self.pages if changes or now.revision != old.revision else ():
                page.send("patch", {"changes": changes, "revision": now.revision, "moves": moves})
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
        picture_tasks = self._send_pictures(sources=True), self._send_pictures(sources=False)
        queues = map(self._run_jobs, self._queues.values())
        await asyncio.gather(*queues, self._poll(), self._list_presets(), *picture_tasks, self._stream_audio())

    def close(self) -> None:
        """Makes the edits that still wait, and autosaves. Call it after the event loop has ended."""
        self._picture_threads.shutdown(cancel_futures=True)
        for queue in self._queues.values():
            queue.thread.shutdown()
        with ExitStack() as closing:
            closing.callback(self.uploads.close)
            for feature in self._features:
                closing.callback(feature.close)
            for job in self._queues[EDITS].jobs:
                self._run_job(job)

    def _enqueue(self, job: Job) -> None:
        self._queues[job.queue].add(job)
        asyncio.get_running_loop().call_soon(self._let_numbers_pass)

    def _updated(self, job: Job, arguments: Message) -> Message:
        if job.revision is None:
            return arguments
        return self._revisions.updated(arguments, job.revision, getattr(job.call, "checks_part", False))

    def _let_numbers_pass(self) -> None:
        """Sets the live numbers that wait behind a slow edit. Their jobs stay in the queue, to make the undo steps."""
        passed = []
        for job, path in self._queues[EDITS].may_pass(self._synth.studio.editing.is_held_elsewhere):
            if reply_of(self._turn, {"job": job, "path": path}).get("result"):  # else the job tells why, in its turn
                job.passed.add(path)
                passed.append(job)
        if passed:
            self._publish()
        for job in passed:
            if not job.changes_left:
                self._reply(job.waiting, {"result": None})
                job.waiting.clear()

    def _turn(self, job: Job, path: str) -> bool:
        (change,) = self._updated(job, {"changes": {path: job.changes[path]}})["changes"].items()
        return self._edits.turn(*change)

    def _run_job(self, job: Job) -> Message:
        if job.queue == EDITS and (error := reply_of(self.history.record, {}).get("error")):
            self.notify(error, is_error=True)
        return reply_of(self._call, {"job": job})

    def _call(self, job: Job) -> Any:
        """No other thread may rearrange the session between the updating of an edit's paths and their use."""
        job.passed |= {path for path in job.changes_left if job.sets_only_numbers and self._turn(job, path)}
        arguments = job.arguments | ({"changes": job.changes_left} if job.passed else {})
        is_edit = job.queue == EDITS and ("path" in arguments or job.changes_left)
        with self._synth.studio.editing if is_edit else nullcontext():
            return job.call(**self._updated(job, arguments))

    async def _run_jobs(self, queue: Queue) -> None:
        while await queue.has_jobs.wait():
            while queue.jobs:
                job = queue.jobs.popleft()
                running = asyncio.shield(asyncio.wrap_future(queue.thread.submit(self._run_job, job)))
                if not (await asyncio.wait([running], timeout=_SLOW_S))[0]:
                    queue.slow_job = job
                    self._let_numbers_pass()
                body, queue.slow_job = await running, None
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
            self._let_numbers_pass()
            if not self._queues[EDITS].has_jobs.is_set() and self.history.is_behind:
                self._enqueue(Job(self.history.record))
            if not self.pages:
                continue
            self._publish()
            modulated.send_to(self.pages)
            if watchers := [page for page in self.pages if page.is_visible]:
                health = {"load": round(self._output.load, 2), "dropouts": self._output.dropouts}
                reading = encoded("meters", meters.read() | health | {"voices": self._synth.voices})
                for page in watchers if (reading, watchers) != shown else ():
                    page.offer(reading)
                shown = reading, watchers

    async def _list_presets(self) -> None:
        while True:
            if self._presets.listing.is_due(is_watched=bool(self.pages)):
                self._reply([], await asyncio.to_thread(reply_of, self._presets.listing.look, {}))
            await asyncio.sleep(2 * _TICK_S)

    async def _send_pictures(self, sources: bool) -> None:
        """Sources' pictures have a task of their own: they may render or compile, and the others must not wait."""
        loop = asyncio.get_running_loop()
        while True:
            await asyncio.sleep(_TICK_S / 2 if self.pages else _TICK_S * 2)
            for page, path in [(each, path) for each in self.pages for path in each.watched]:
                group = group_at(self._shown.whole, path)
                is_mine = isinstance(group, Params) and isinstance(group, Shaped) == sources
                if is_mine and path in page.watched and _picture_inputs(group) != page.watched[path]:
                    page.watched[path] = _picture_inputs(group)
                    arguments = {"group": group, "sample_rate": self._synth.sample_rate}
                    body = await loop.run_in_executor(self._picture_threads, reply_of, pictures.pictures_for, arguments)
                    inputs = {key: for_page(value) for key, value in _picture_inputs(group).items()}
                    page.send("pictures", {"path": path, "pictures": body.get("result", []), "inputs": inputs})
                    self._reply([], body)

    async def _stream_audio(self) -> None:
        tape = self._synth.core.tape()
        while self._is_streamed:
            listeners = [page for page in self.pages if page.is_listening]
            audio = tape.read()[1]
            for page in listeners if audio.any() or (len(audio) and not self._synth.is_silent) else ():
                page.offer(audio.tobytes())
            await asyncio.sleep(_STREAM_S if listeners else _TICK_S)
