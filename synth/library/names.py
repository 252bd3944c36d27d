"""The names of presets, banks and recordings: when two are the same, and how one is written in a file's name."""

import re
import unicodedata

from synth.errors import SynthError
from synth.model.spelling import quoted, slug

LONGEST_NAME = 56  # characters of up to four bytes, so that a file's name fits in 255 even in the trash

_FIRST_CYRILLIC = "\u0400"  # before it lie Latin and Greek, whose accents people leave off
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*~\s\x00-\x1f\x7f\ud800-\udfff]+')
_COPY_MARK = re.compile(r"(?<=.)~[0-9]+$")
_WINDOWS_DEVICE = re.compile(r"^(con|prn|aux|nul|com[0-9]|lpt[0-9])(?= *(\.|$))", re.IGNORECASE)


def is_same(name: str, other: str) -> bool:
    """Names differ unless only letter case, spacing or their Unicode normal form does."""
    return _tidy(name).lower() == _tidy(other).lower()


def short_name(title: str) -> str:
    """A title as `list` spells it. It is `slug`, but keeps the marks that make another letter, as in パッド."""
    if title.isascii():
        return slug(title)
    kept, base = [], " "
    for character in unicodedata.normalize("NFKD", title.casefold()):
        if not unicodedata.category(character).startswith("M"):
            base = character if character.isalnum() else " "
            kept.append(base)
        elif base >= _FIRST_CYRILLIC:
            kept.append(character)
    return unicodedata.normalize("NFC", "-".join("".join(kept).split()))


def checked(name: str) -> str:
    """A name that a user gave, as it is kept."""
    tidy = _tidy(name) if isinstance(name, str) else ""
    visible = tidy.replace("\N{ZERO WIDTH JOINER}", "").replace("\N{ZERO WIDTH NON-JOINER}", "")  # Persian, emoji
    if not slug(tidy) or not visible.isprintable():
        raise SynthError(f"a name needs a letter or a digit, and no control characters: {quoted(name)} will not do")
    if len(tidy) > LONGEST_NAME:
        raise SynthError(f"a name can have {LONGEST_NAME} characters, and this one has {len(tidy)}")
    return tidy


def for_file(name: str) -> str:
    """The name without the characters that some file system refuses."""
    return _NOT_IN_FILE_NAMES.sub(" ", _tidy(name)).strip(" .")


def file_stem(name: str) -> str:
    """As `for_file`, for a file that has no number before its name."""
    return _WINDOWS_DEVICE.sub(r"\1_", for_file(name)[:LONGEST_NAME].strip(" ."))


def with_copy_mark(title: str, copy: int) -> str:
    """`~2` ends a file's name if its title would have another's short name, as `C# lead` has that of `C lead`."""
    return title if copy == 1 else f"{title}~{copy}"


def without_copy_mark(title: str) -> str:
    return _COPY_MARK.sub("", title) if "~" in title else title


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", " ".join(name.split()))
