"""The editor's web server, on a thread of its own."""

import asyncio
import json
import os
import socket
import threading
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

from aiohttp import WSMsgType, web

from synth import pictures
from synth.editor.access import HEADERS, access_check, users_token
from synth.editor.backend import Backend
from synth.editor.dummy_output import DummyOutput
from synth.editor.protocol import Page
from synth.errors import SynthError
from synth.live.player import Player
from synth.synthesizer import Synth

USUAL_PORTS = range(7460, 7470)

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_LARGEST_MESSAGE_BYTES = 12 * 2**20


def _listening(port: int | None) -> socket.socket:
    """Without a port, the first usual one that is free, so that a page finds the editor again after a restart."""
    for candidate in [*USUAL_PORTS, 0] if port is None else [port]:
        try:
            return socket.create_server(("127.0.0.1", candidate))
        except OSError as error:
            reason = os.strerror(error.errno or 0)
    raise SynthError(f"the editor cannot listen on port {port}: {reason}")


class Editor:
    """Serves the page at `url` inside a `with` block.

    Without a `player` that plays the synthesizer on a device, the editor renders it and the page plays the sound.
    """

    def __init__(self, synth: Synth, player: Player | None = None, port: int | None = None) -> None:
        self._synth, self._player, self._port = synth, player, port
        self.unsaved_file: Path | None = None  # once it is closed: where work that was not saved is kept

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            listener, self._token = stack.enter_context(_listening(self._port)), users_token()
            self.url = f"http://127.0.0.1:{listener.getsockname()[1]}/{self._token}/"
            pictures.load_kernels()
            self._backend = Backend(self._synth, self._player or stack.enter_context(DummyOutput(self._synth)))
            stack.callback(self._backend.close)

            self._stopping: Future[None] = Future()
            thread = threading.Thread(target=asyncio.run, args=[self._serve(listener)], name="halosynth-editor")
            thread.start()
            stack.callback(thread.join)
            stack.callback(self._stopping.set_result, None)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()
        self.unsaved_file = self._backend.recovery.file

    def notify(self, text: str, is_error: bool = False) -> None:
        """Shows a line in the page. Any thread may call it."""
        self._backend.notify(text, is_error)

    async def _serve(self, listener: socket.socket) -> None:
        app = web.Application(middlewares=[access_check(self._token)])
        app.add_routes([web.get("/{token}/socket", self._serve_socket), web.get("/{token}/{name:[^/]*}", _file)])
        app.add_routes([web.get("/{token}", self._add_slash)])
        app.add_routes([web.get("/{token}/result/{number}", self._backend.downloads.serve)])
        app.add_routes([web.post("/{token}/upload", self._backend.uploads.receive)])
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.2)
        await runner.setup()
        await web.SockSite(runner, listener).start()
        running = asyncio.create_task(self._backend.run())
        running.add_done_callback(lambda task: task.cancelled() or task.result())  # so that a fault is logged
        await asyncio.wrap_future(self._stopping)
        running.cancel()
        with suppress(TimeoutError):
            await asyncio.wait_for(asyncio.gather(*(page.socket.close() for page in self._backend.pages)), 0.5)
        await runner.cleanup()

    async def _add_slash(self, _: web.Request) -> web.StreamResponse:
        raise web.HTTPFound(f"/{self._token}/")

    async def _serve_socket(self, request: web.Request) -> web.StreamResponse:
        connection = web.WebSocketResponse(max_msg_size=_LARGEST_MESSAGE_BYTES, compress=False)
        await connection.prepare(request)
        page = Page(connection, self._backend.reworded)
        delivering, receive = asyncio.create_task(page.deliver()), self._backend.receiver(page)
        try:
            self._backend.join(page)
            async for frame in connection:
                message = None
                with suppress(ValueError, RecursionError):
                    message = json.loads(frame.data) if frame.type == WSMsgType.TEXT else None
                if isinstance(message, dict):
                    receive(message)
                else:
                    page.send("notice", {"text": "a message must be a JSON object", "is_error": True})
        finally:
            self._backend.leave(page)
            delivering.cancel()
            await asyncio.gather(delivering, return_exceptions=True)
        return connection


async def _file(request: web.Request) -> web.Response:
    files = {file.name: file for file in _PAGE.iterdir() if file.suffix in _TYPES}
    if not (file := files.get(request.match_info["name"] or "index.html")):
        raise web.HTTPNotFound
    return web.Response(body=file.read_bytes(), content_type=_TYPES[file.suffix], charset="utf-8", headers=HEADERS)
