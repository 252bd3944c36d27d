"""The container of ZynAddSubFX's and Yoshimi's files: XML, gzipped or plain, of branches that hold typed entries."""

import gzip
import io
import math
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn, overload
from xml.parsers import expat

from synth.errors import SynthError, SynthWarning
from synth.formats.text import MEGABYTE, decoded, read_bytes

# The largest instrument that comes with either program has 13,000 elements, and nests 14 deep.
LARGEST_BYTES = 16 * MEGABYTE
MOST_ELEMENTS = 300_000
DEEPEST = 32

GZIP_MARK = b"\x1f\x8b"
_ROOTS = ("ZynAddSubFX-data", "Yoshimi-data")
_ENTRY_KINDS = frozenset(("par", "parU", "par_bool", "par_real", "string"))
_CHUNK_CHARACTERS = 1 << 16  # the parser holds the GIL for one chunk at most
_LONGEST_TAG_CHARACTERS = 1 << 18  # a tag that spans chunks is scanned again with each
_DECLARATION = re.compile(r"\s*(<\?xml[^>]*>)?")
_LEADING_INTEGER = re.compile(r"\s*[-+]?\d{1,18}")

Version = tuple[int, int, int]


def tidy(value: float) -> float:
    """Six significant digits: short enough to read, and far finer than hearing."""
    return float(f"{value:.6g}") + 0.0  # the sum turns -0 into 0


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@dataclass
class _Source:
    """What the branches of one file share."""

    name: str = ""
    version: Version = (0, 0, 0)
    warned: set[str] = field(default_factory=set)


class Branch:
    """A look-up sees direct children only, matches kind and name, and takes the first. What is missing is empty."""

    __slots__ = ("_children", "_entries", "_exists", "_source", "is_consulted", "tag")

    def __init__(self, tag: str = "", source: _Source | None = None, exists: bool = False) -> None:
        self.tag = tag
        self.is_consulted = False  # whether an importer has looked into it
        self._source = source or _Source()
        self._exists = exists
        self._entries: dict[tuple[str, str], dict[str, str]] = {}
        self._children: dict[str, dict[int | None, Branch]] = {}

    def __bool__(self) -> bool:
        return self._exists

    @property
    def version(self) -> Version:
        """The version of ZynAddSubFX that the file claims."""
        return self._source.version

    def _entry(self, kind: str, name: str) -> dict[str, str]:
        self.is_consulted = True
        return self._entries.get((kind, name), {})

    def has_integer(self, name: str) -> bool:
        return "value" in self._entry("par", name)

    def integer(self, name: str, default: int, low: int = 0, high: int = 127) -> int:
        text = self._entry("par", name).get("value")
        return default if text is None else min(max(_integer(text), low), high)

    def flag(self, name: str, default: bool) -> bool:
        text = self._entry("par_bool", name).get("value")
        return default if text is None else text[:1] in ("y", "Y")

    @overload
    def real(self, name: str, default: float) -> float: ...
    @overload
    def real(self, name: str, default: None) -> float | None: ...
    def real(self, name: str, default: float | None) -> float | None:
        """Always finite, and within the range of a 32-bit float."""
        entry = self._entry("par_real", name)
        if not entry:
            return default
        value = _real(entry)
        if value is None:
            self.warn(f"{self.tag} `{name}` is not a number, so it keeps its default")
        return default if value is None else value

    def text(self, name: str) -> str:
        return self._entry("string", name).get("value", "")

    def branch(self, name: str, id: int | None = None) -> "Branch":
        """The child of that name and id; with no id, the first of that name."""
        self.is_consulted = True
        children = self._children.get(name, {})
        found = next(iter(children.values()), None) if id is None else children.get(id)
        return found or Branch(name, self._source)

    def branches(self, name: str) -> dict[int, "Branch"]:
        """The children of that name, in rising order of id."""
        children = self._children.get(name, {})
        return {id: children[id] for id in sorted(id for id in children if id is not None)}

    def children(self) -> Iterator["Branch"]:
        for namesakes in self._children.values():
            yield from namesakes.values()

    def entries(self) -> Iterator[tuple[str, str]]:
        """The name of each entry, and its value as written."""
        return ((name, entry.get("value", "")) for (_, name), entry in self._entries.items())

    def warn(self, text: str) -> None:
        """Says that something is not reproduced, once for each file."""
        if text not in self._source.warned:
            self._source.warned.add(text)
            warnings.warn(f"{self._source.name}: {text}", SynthWarning, stacklevel=2)

    def refuse(self, text: str) -> NoReturn:
        raise SynthError(f"{self._source.name}: {text}")


def _integer(text: str) -> int:
    """As C reads it: the leading digits, or 0."""
    digits = _LEADING_INTEGER.match(text)
    return int(digits[0]) if digits else 0


def _real(entry: dict[str, str]) -> float | None:
    try:
        if "exact_value" in entry:
            (value,) = struct.unpack(">f", struct.pack(">I", int(entry["exact_value"].replace(" ", ""), 16)))
        else:
            value = float(entry.get("value", "").replace(",", "."))  # some versions wrote in the user's locale
    except (ValueError, struct.error):
        return None
    return value if math.isfinite(value) and abs(value) < 3.5e38 else None


class _Builder:
    """Grows the branches from the parser's events, and stops at the limits."""

    def __init__(self, name: str) -> None:
        self.source = _Source(name)
        self.root = Branch(source=self.source)
        self.open: list[Branch] = []
        self.elements = 0
        self.string: dict[str, str] = {}
        self.pieces: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self.check_doctype
        self.parser.StartElementHandler = self.start_root
        self.parser.EndElementHandler = self.end

    def check_doctype(self, name: str, system_id: str | None, public_id: str | None, has_definitions: bool) -> None:
        if name in _ROOTS and (has_definitions or system_id):
            self.root.refuse("XML entities and other document type definitions are not accepted")
        if name not in _ROOTS:
            self.root.refuse(f"this is not a ZynAddSubFX or Yoshimi file: its XML document type is {name[:40]}")

    def start_root(self, tag: str, attributes: dict[str, str]) -> None:
        if tag not in _ROOTS:
            self.root.refuse(f"this is not a ZynAddSubFX or Yoshimi file: its XML starts with <{tag[:40]}>")
        major, minor, revision = (_integer(attributes.get(f"version-{x}", "")) for x in ("major", "minor", "revision"))
        self.source.version = major, minor, revision
        self.root = Branch(tag, self.source, exists=True)
        self.open.append(self.root)
        self.parser.StartElementHandler = self.start

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.open[-1]
        self.elements += 1
        if self.elements > MOST_ELEMENTS:
            parent.refuse(f"the file has more than the limit of {MOST_ELEMENTS:,} XML elements")
        if len(self.open) >= DEEPEST:
            parent.refuse(f"its XML nests deeper than the limit of {DEEPEST} levels")
        if tag in _ENTRY_KINDS:
            parent._entries.setdefault((tag, attributes.get("name", "")), attributes)
            self.open.append(parent)
            if tag == "string":
                self.string, self.pieces = attributes, []
                self.parser.CharacterDataHandler = self.pieces.append
        else:
            branch = Branch(tag, self.source, exists=True)
            id = _integer(attributes["id"]) if "id" in attributes else None
            parent._children.setdefault(tag, {}).setdefault(id, branch)
            self.open.append(branch)

    def end(self, tag: str) -> None:
        self.open.pop()
        if tag == "string":
            self.string["value"] = "".join(self.pieces)
            self.parser.CharacterDataHandler = None

    def feed(self, text: str) -> None:
        fed_bytes = 0
        for start in range(0, len(text), _CHUNK_CHARACTERS):
            chunk = text[start : start + _CHUNK_CHARACTERS].encode()
            self.parser.Parse(chunk, False)
            fed_bytes += len(chunk)
            if fed_bytes - self.parser.CurrentByteIndex > _LONGEST_TAG_CHARACTERS:
                self.root.refuse(f"an XML tag is longer than the limit of {_LONGEST_TAG_CHARACTERS >> 10} kB")


def read_tree(path: str | Path) -> Branch:
    """The root of a file."""
    return parse_tree(read_bytes(path, LARGEST_BYTES), str(path))


def parse_tree(content: bytes | str, name: str = "XML") -> Branch:
    """The root of a file's content. Messages call the file `name`."""
    if isinstance(content, bytes):
        content = decoded(_unpacked(content, name) if content.startswith(GZIP_MARK) else content, name)
    # Real files have space before their declaration, and versions such as "1.0f" in it. Their lines keep their numbers.
    prologue = _DECLARATION.match(content)
    text = "\n" * prologue[0].count("\n") + content[prologue.end() :] if prologue else content
    builder = _Builder(name)
    is_fed = False
    try:
        builder.feed(text)
        is_fed = True
        builder.parser.Parse(b"", True)
    except expat.ExpatError as error:
        if not builder.root:
            raise SynthError(f"{name}: this is not a ZynAddSubFX or Yoshimi file") from None
        fault = "the file is cut short" if is_fed else f"its XML is damaged ({expat.ErrorString(error.code)})"
        raise SynthError(f"{name}, line {error.lineno}: {fault}") from None
    finally:
        del builder.parser  # it refers back to the builder, which would keep the tree until the next collection
    return builder.root


def _unpacked(content: bytes, name: str) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(LARGEST_BYTES + 1)
    except EOFError:
        raise SynthError(f"{name}: the file is cut short") from None
    except (OSError, zlib.error) as error:
        raise SynthError(f"{name}: its compressed data is damaged ({error})") from None
    if len(unpacked) > LARGEST_BYTES:
        raise SynthError(f"{name}: the file unpacks to more than the limit of {LARGEST_BYTES // MEGABYTE} MB")
    return unpacked
