"""Values as they were written in a file, so that a message can name their line."""

import re
from dataclasses import dataclass, field
from typing import Any

from synth.model.spelling import slug

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")


@dataclass(slots=True)
class Node:
    """A value, and where and how it was written. The keys of a map's `children` are slugs."""

    value: Any
    line: int = 0
    text: str | None = None
    children: dict[str | int, "Node"] = field(default_factory=dict)
    size: int = 1
    depth: int = 1

    def child(self, key: str | int) -> "Node":
        """A child that is not in the file gets the line of its parent."""
        return self.children.get(slug(str(key)) if isinstance(self.value, dict) else key) or Node(None, self.line)


def plain_value(text: str) -> Any:
    """What an unquoted scalar stands for."""
    if INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _DECIMAL.fullmatch(text) else _WORDS.get(text.lower(), text)
