"""The files of unsaved work, in a hidden folder among the user's presets. Several editors may share it.

Each is a state as `Synth.state` makes it, with a note that says what it is. Release 0.1.0 wrote YAML there.
Beside a file, `.NAME.lock` is held while an editor keeps it up to date, and `.NAME.answered` ends the offer of it.
"""

import hashlib
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock
from pydantic import BaseModel, ConfigDict

from synth.editor.state import State
from synth.editor.work import Reason, Work
from synth.errors import SynthError
from synth.formats import state_bytes
from synth.formats.carried_files import CarriedFiles
from synth.formats.text import replacing
from synth.library import catalog
from synth.library.user_banks import TRASH
from synth.remote.reload import Stamp, stamp_of
from synth.studio.snapshot import Snapshot

_SUFFIX = ".state"
_TIME = "%Y-%m-%d %H.%M.%S"
_OFFERED = ".offered"  # release 0.1.0 had offered all that is older than this file
_ABANDONED_S = 3600  # a temporary file of this age was left by a crash


class Note(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)

    title: str
    time_s: float
    reason: Reason = "replaced"
    contents: str = ""
    is_instrument: bool = False
    part: int | None = None
    session_file: str | None = None
    digest: str = ""  # the same for the same work


class Kept(NamedTuple):
    """One piece of work, with all the files that hold it, the latest first."""

    note: Note
    files: tuple[Path, ...]
    is_offered: bool

    @property
    def name(self) -> str:
        """It stays the same when the same work is kept once more."""
        return self.note.digest


def folder() -> Path:
    return catalog.user_folder() / ".unsaved"


def _beside(file: Path, ending: str) -> Path:
    return file.with_name(f".{file.name}.{ending}")


def new_file() -> Path:
    return folder() / f"{time.strftime(_TIME)} {secrets.token_hex(4)}{_SUFFIX}"


@contextmanager
def _writing() -> Iterator[None]:
    try:
        folder().mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise SynthError(f"{folder()}: cannot keep unsaved work there: {error.strerror}") from None


def packed(work: Work, carried: CarriedFiles) -> tuple[bytes, Note]:
    state = state_bytes.encoded(work.state.snapshot(work.title).as_data(), carried)
    session_file = work.state.file and str(work.state.file)
    about = {"title": work.title, "contents": work.contents, "is_instrument": work.is_instrument, "part": work.part}
    digest = hashlib.sha256(state).hexdigest()
    return state, Note(time_s=time.time(), reason=work.reason, session_file=session_file, digest=digest, **about)


def write(state: bytes, note: Note, file: Path) -> None:
    """If it fails or is cut short, the file stays as it was."""
    with _writing(), replacing(file) as temporary:
        temporary.write_bytes(state_bytes.with_note(state, note.model_dump()))


def read(kept: Kept, missing: list[str]) -> Work:
    """`missing` gets the presets that a YAML file names in vain."""
    file, note = kept.files[0], kept.note
    if file.suffix != _SUFFIX:
        work = Work.read(note.reason, file, missing)
        state = work.state.with_each_sound(
            lambda each: each._replace(file=None) if each.file == file.resolve() else each
        )
        return work._replace(state=state._replace(file=None))
    snapshot = Snapshot.from_data(state_bytes.decoded(state_bytes.read(file), CarriedFiles(is_lenient=True)))
    session_file = Path(note.session_file) if note.session_file else None
    return Work(note.reason, State.from_snapshot(snapshot, session_file), note.is_instrument, note.part)


def remove(kept: Kept) -> None:
    """Moves it to the trash."""
    trash = catalog.user_folder() / TRASH
    trash.mkdir(exist_ok=True)
    for file in kept.files:
        with suppress(FileNotFoundError):  # another editor was quicker
            file.replace(trash / file.name)
        _beside(file, "answered").unlink(missing_ok=True)


def mark_answered(kept: Kept) -> None:
    for file in kept.files:
        with suppress(OSError):
            _beside(file, "answered").touch()


class RunningCopy:
    """A file that follows work in hand. No list shows it until its editor has ended."""

    def __init__(self) -> None:
        self.file: Path | None = None
        self.work: Work | None = None
        self._place: tuple[Path, FileLock] | None = None

    def write(self, work: Work, carried: CarriedFiles) -> None:
        if not self._place:
            with _writing():
                lock = FileLock(_beside(file := new_file(), "lock"), thread_local=False)
                with suppress(NotImplementedError):  # a file system without locks
                    lock.acquire(blocking=False)
            self._place = file, lock
        write(*packed(work, carried), self._place[0])
        self.file, self.work = self._place[0], work

    def remove(self) -> None:
        if self.file:
            with _writing():
                self.file.unlink(missing_ok=True)
        self.file = self.work = None
        self.release()

    def release(self) -> None:
        if self._place:
            (file, lock), self._place = self._place, None
            lock.release()
            with suppress(OSError):
                _beside(file, "lock").unlink()


def _is_running(file: Path) -> bool:
    if not (lock := _beside(file, "lock")).exists():
        return False
    try:
        with FileLock(lock, blocking=False):
            pass
        lock.unlink()
    except TimeoutError:
        return True
    except (OSError, NotImplementedError):
        pass
    return False


class Listing:
    """Reads each file's note once."""

    def __init__(self) -> None:
        self._notes: dict[tuple[Path, Stamp], Note] = {}

    def read(self) -> list[Kept]:
        """The latest first."""
        try:
            names = {file.name for file in folder().iterdir()}
        except OSError:
            return []
        files = [folder() / name for name in names if name[0].isdecimal() and name.endswith((_SUFFIX, ".yaml"))]
        keys = [(file, stamp) for file in files if not _is_running(file) and (stamp := stamp_of(file))]
        self._notes = {key: self._notes.get(key) or _note_of(key[0], key[1][0] / 1e9) for key in keys}
        told_ns = (stamp_of(folder() / _OFFERED) or [0])[0]
        found: dict[str, Kept] = {}
        for file, stamp in sorted(keys, key=lambda key: (self._notes[key].time_s, key), reverse=True):
            note = self._notes[file, stamp]
            is_answered = _beside(file, "answered").name in names or (file.suffix != _SUFFIX and stamp[0] <= told_ns)
            first = found.get(note.digest) or Kept(note, (), False)
            is_offered = first.is_offered or (note.reason == "left" and not is_answered)
            found[note.digest] = Kept(first.note, (*first.files, file), is_offered)
        return list(found.values())


def _note_of(file: Path, changed_s: float) -> Note:
    digest = hashlib.sha256(ascii(file.name).encode()).hexdigest()
    if file.suffix == _SUFFIX:
        with suppress(SynthError, ValueError):
            return Note.model_validate(state_bytes.note_in(file))
        return Note(title="Damaged file", contents=ascii(file.name)[1:-1], time_s=changed_s, digest=digest)
    day, hour, words = [*file.stem.split(" ", 2), "", ""][:3]
    with suppress(ValueError, OverflowError):
        changed_s = time.mktime(time.strptime(f"{day} {hour}", _TIME))
    is_session = words.partition("-")[0] == "session"
    title = words.removeprefix("session" * is_session).replace("-", " ").strip().capitalize() or "Untitled"
    reason: Reason = "left" if is_session else "replaced"
    return Note(title=title, time_s=changed_s, reason=reason, is_instrument=not is_session, digest=digest)


def remove_leftovers() -> None:
    """Removes the halves of files that crashes have left."""
    with suppress(OSError):
        for file in folder().glob(f".halosynth-*{_SUFFIX}"):
            if time.time() - file.stat().st_mtime > _ABANDONED_S:
                file.unlink()
