"""Reading files as people have them, and writing files so that a failure loses nothing."""

import codecs
import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from synth.errors import SynthError

MEGABYTE = 1 << 20
LARGEST_TEXT_BYTES = 4 * MEGABYTE

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
_END_OF_FILE_MARK = "\x1a"  # from DOS editors


def open_regular(path: str | Path) -> BinaryIO:
    """Opens a regular file for reading."""
    try:
        if not stat.S_ISREG(Path(path).stat().st_mode):  # opening a pipe would wait for ever
            raise SynthError(f"{path}: this is a {'folder' if Path(path).is_dir() else 'device or pipe'}, not a file")
        return Path(path).open("rb")
    except (OSError, ValueError) as error:
        raise SynthError(f"{path}: cannot read it: {_reason(error)}") from None


def read_bytes(path: str | Path, most_bytes: int) -> bytes:
    """The whole of a file, unless it is larger than `most_bytes`."""
    try:
        with open_regular(path) as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        raise SynthError(f"{path}: cannot read it: {_reason(error)}") from None
    if len(content) > most_bytes:
        raise SynthError(f"{path}: the file is larger than the limit of {most_bytes / MEGABYTE:g} MB")
    return content


def read_text(path: str | Path, most_bytes: int = LARGEST_TEXT_BYTES) -> str:
    """A text file in any usual encoding, with `\\n` for its line ends."""
    return decoded(read_bytes(path, most_bytes), path)


def decoded(content: bytes, where: str | Path) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; other bytes as in the Western Windows code page."""
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise SynthError(f"{where}: this is not a text file, or its {encoding.upper()} is cut short") from None
        text = content.decode("utf-8", errors="surrogateescape").translate(_WINDOWS_1252)
    text = text.lstrip("\ufeff").rstrip("\0" + _END_OF_FILE_MARK)
    if "\0" in text:
        raise SynthError(f"{where}: this is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_unicode(content: bytes) -> bool:
    """Whether the bytes are in a Unicode encoding. If not, `decoded` has to guess their code page."""
    return bool(_wide_encoding(content)) or content.decode("utf-8", errors="ignore").encode() == content


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of the first two Latin characters tell.
    zeros = "".join("x" if byte else "0" for byte in content[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}.get(zeros)


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """An empty file with the same suffix, which takes the place of `path` only if the block succeeds."""
    temporary = None
    try:
        target = Path(os.path.realpath(path))  # a link stays a link
        if target.exists() and not target.is_file():
            raise SynthError(f"{path}: cannot write it: this is a {'folder' if target.is_dir() else 'device or pipe'}")
        if target.exists() and not os.access(target, os.W_OK):
            raise SynthError(f"{path}: cannot write it: the file is read-only")
        if not target.parent.is_dir():
            raise SynthError(f"{path}: cannot write it: there is no folder {Path(path).parent}")
        temporary = target.with_name(f".halosynth-{secrets.token_hex(6)}{Path(path).suffix}")
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            with suppress(OSError):  # some file systems have no permissions
                shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise SynthError(f"{path}: cannot write it: {_reason(error)}") from None
    finally:
        if temporary:
            with suppress(OSError):
                temporary.unlink()


def _reason(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]
