"""Files that the page may fetch. It asks by a number that was given out here, and never by a path."""

from itertools import count
from pathlib import Path
from urllib.parse import quote

import platformdirs
from aiohttp import web

from synth.editor.access import HEADERS
from synth.editor.feature import Feature
from synth.editor.protocol import Message


def recordings_folder() -> Path:
    return platformdirs.user_music_path() / "Halosynth"


def new_recording(stem: str, suffix: str) -> Path:
    recordings_folder().mkdir(parents=True, exist_ok=True)
    files = (recordings_folder() / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    return next(file for file in files if not file.exists() and not file.is_symlink())


class Downloads(Feature):
    """Any thread may offer a file."""

    def __init__(self) -> None:
        self._numbers = count(1)
        self._files: dict[str, tuple[Path, str]] = {}  # by number, with the name for the download
        self._listed: list[Message] = []

    def messages(self) -> dict[str, Message]:
        return {"downloads": {"downloads": list(self._listed)}}

    def offer(self, file: Path, name: str) -> int:
        number = next(self._numbers)
        self._files[str(number)] = file, name
        return number

    def announce(self, file: Path, text: str, is_error: bool = False) -> None:
        """Lists an export or a take in the page, which shows `text` as a notice with the link."""
        number = self.offer(file, file.name)
        self._listed.append({"number": number, "name": file.name, "text": text, "is_error": is_error})

    async def serve(self, request: web.Request) -> web.StreamResponse:
        file, name = self._files.get(request.match_info["number"], (None, ""))
        if not file or not file.is_file() or file.is_symlink():
            raise web.HTTPNotFound
        disposition = f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
        return web.FileResponse(file, headers=HEADERS | {"Content-Disposition": disposition})
