"""Writing someone's text file back in the form that their editor gave it."""

import re
from pathlib import Path

from synth.formats.text import LARGEST_TEXT_BYTES, read_bytes

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_MARK = "\ufeff"
_LINE_END = re.compile(r"\r\n?|\n")


def in_style_of(file: Path, text: str) -> bytes:
    """`text` with the file's line ends. The encoding is the one that its byte-order mark names, or else UTF-8."""
    content = read_bytes(file, LARGEST_TEXT_BYTES)
    marked = next((each for each in _MARKED_ENCODINGS if content.startswith(_MARK.encode(each))), None)
    encoding, mark = (marked, _MARK) if marked else ("utf-8", "")
    line_end = _LINE_END.search(content.decode(encoding, errors="replace").replace("\0", ""))
    return (mark + text.replace("\n", line_end[0] if line_end else "\n")).encode(encoding)
