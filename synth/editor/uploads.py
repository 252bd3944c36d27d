"""Large files from the page. They are streamed into a temporary folder, and commands then name them by number."""

import asyncio
import shutil
import tempfile
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from aiohttp import web

from synth.editor.access import HEADERS
from synth.errors import SynthError

_CHUNK_BYTES = 1 << 18


class Upload(NamedTuple):
    file: Path
    name: str  # as the user knows it; never a part of `file`

    def with_original_names(self, text: str) -> str:
        return text.replace(str(self.file), self.name)


class Uploads:
    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="halosynth-", ignore_cleanup_errors=True)
        self._waiting: dict[int, Upload] = {}
        self._numbers = count(1)

    def close(self) -> None:
        self._folder.cleanup()

    def take(self, number: int) -> Upload:
        """Hands an upload over to the caller, who must remove its file."""
        if upload := self._waiting.pop(number, None):
            return upload
        raise SynthError("that file is no longer here; drop it again")

    async def receive(self, request: web.Request) -> web.Response:
        """The body is the file. Answers as a command does, with the upload's number as the `result`."""
        number, name = next(self._numbers), PureWindowsPath(request.query.get("name", "")).name or "upload"
        upload = Upload(Path(self._folder.name).resolve() / f"upload-{number}", name)
        try:
            await _store(request, upload.file)
            self._waiting[number] = upload
            return web.json_response({"result": number}, headers=HEADERS)
        except OSError as error:  # also a connection that was lost
            return web.json_response({"error": f"{name}: cannot take it: {error.strerror or error}"}, headers=HEADERS)
        finally:
            if number not in self._waiting:
                upload.file.unlink(missing_ok=True)


async def _store(request: web.Request, file: Path) -> None:
    if request.content_length is None:
        raise web.HTTPLengthRequired
    file.parent.mkdir(0o700, exist_ok=True)  # systems sweep old temporary folders
    if 2 * request.content_length > shutil.disk_usage(file.parent).free:
        raise OSError(f"there is too little room in {file.parent.parent} for it and what is made of it")
    with file.open("xb") as target:
        async for chunk in request.content.iter_chunked(_CHUNK_BYTES):
            await asyncio.to_thread(target.write, chunk)
