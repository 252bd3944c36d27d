"""Unsaved work, kept in a hidden folder among the user's presets until it is restored or removed."""

import time
from contextlib import suppress
from itertools import count
from pathlib import Path

from synth.errors import SynthError
from synth.formats import documents
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.model.spelling import slug

PREFIX = "unsaved/"
_OFFERED = ".offered"
_STAMP = "%Y-%m-%d %H.%M.%S"


def folder() -> Path:
    return catalog.user_folder() / ".unsaved"


def new_file(title: str) -> Path:
    stem = f"{time.strftime(_STAMP)} {slug(title)[:40] or 'untitled'}"
    names = (folder() / f"{stem}{f'-{number}' if number > 1 else ''}.yaml" for number in count(1))
    return next(name for name in names if not name.exists())


def keep(model: Instrument | Session, file: Path) -> None:
    try:
        folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SynthError(f"{folder()}: cannot keep unsaved work there: {error.strerror}") from None
    documents.write(model, file)


def entries() -> list[catalog.Entry]:
    """The autosaved files, the latest first."""

    def entry(file: Path) -> catalog.Entry:
        day, _, rest = file.stem.partition(" ")
        hour, _, title = rest.partition(" ")
        about = f"Left unsaved on {day} at {hour[:5].replace('.', ':')}."
        title = title.replace("-", " ").capitalize() or file.stem
        return catalog.Entry(PREFIX + file.stem, title, "unsaved", about, "Unsaved work", None, None, file)

    return [entry(file) for file in sorted(folder().glob("[0-9]*.yaml"), reverse=True)]


def latest_unoffered_session() -> catalog.Entry | None:
    """The session that an earlier run left unsaved, unless the user has been told of it."""
    with suppress(OSError):
        told_ns = (folder() / _OFFERED).stat().st_mtime_ns if (folder() / _OFFERED).exists() else 0
        sessions = (entry for entry in entries() if entry.title.startswith("Session"))
        return next((entry for entry in sessions if entry.path.stat().st_mtime_ns > told_ns), None)
    return None


def mark_offered() -> None:
    with suppress(OSError):
        (folder() / _OFFERED).touch()
