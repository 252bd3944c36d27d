"""YAML text to plain data, with the line of every value.

PyYAML parses; the values are built here, by the rules of YAML 1.2. Under PyYAML's own 1.1, `1e3` is text, `off` a
switch, `3:2` a number and `010` eight, and a repeated key wins silently.
"""

import re
from itertools import pairwise
from typing import Any, NoReturn

import yaml

from synth.errors import SynthError
from synth.model.spelling import quoted, slug
from synth.validation.written import INTEGER, Node, plain_value

DEEPEST = 32
MOST_VALUES = 300_000  # an alias counts as all that it stands for

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# A file's name may hold bytes that are no text. Only PyYAML's slower loader takes the escapes that stand for them.
_SURROGATE_ESCAPE = re.compile(r"\\U0000d[89a-f]")
_TEXT_TAG = "tag:yaml.org,2002:str"
_TAGS = (None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map")))
_MERGE_KEY = "<<"
_TOO_DEEP = f"the file nests deeper than the limit of {DEEPEST} levels"


def parse_yaml(text: str, name: str) -> Node:
    """The one document of a text. Messages call the file `name`."""
    return _Reader(text.replace("\N{NO-BREAK SPACE}", " "), name).document()  # as pasted from a web page


class _Reader:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.events = yaml.parse(text, yaml.SafeLoader if _SURROGATE_ESCAPE.search(text) else _Loader)
        self.anchors: dict[str, Node] = {}
        self.values = 0

    def refuse(self, line: int, problem: str) -> NoReturn:
        raise SynthError(f"{self.name}, line {line}: {problem}") from None

    def document(self) -> Node:
        root = Node(None, 1)
        try:
            for event in self.events:
                if isinstance(event, yaml.NodeEvent) and (node := self.node(event, 1)).value is not None:
                    if root.value is not None:
                        self.refuse(node.line, "a second YAML document starts here; a file holds one")
                    root = node
        except yaml.MarkedYAMLError as error:
            self.explain(error)
        except yaml.reader.ReaderError as error:
            code = error.character if isinstance(error.character, int) else ord(error.character)
            line = self.text.partition(chr(max(code, 0)))[0].count("\n") + 1
            self.refuse(line, f"the control character U+{code:04X} is not allowed in YAML")
        return root

    def explain(self, error: yaml.MarkedYAMLError) -> NoReturn:
        lines = self.text.split("\n")
        index = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
        start = error.context_mark.line if error.context_mark else index
        indent = lines[index][: len(lines[index]) - len(lines[index].lstrip(" \t-"))]
        if "\t" in indent or "'\\t'" in str(error.problem):
            self.refuse(index + 1, "there is a tab here; YAML is indented with spaces")
        if "nesting depth" in str(error.problem):  # the scanner reads ahead, and may meet its own limit first
            self.refuse(index + 1, _TOO_DEEP)
        shown = quoted(lines[index].strip()) if lines[index].strip() else "this"
        context = f" ({error.context} from line {start + 1})" if error.context and start != index else ""
        self.refuse(index + 1, f"{shown} is not valid YAML: {error.problem}{context}")

    def node(self, event: Any, depth: int) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                self.refuse(line, f"the alias {quoted(event.anchor)} has no finished anchor before it")
            node = self.anchors[event.anchor]
            self.count(node, depth, line)
            return node
        if event.tag not in _TAGS:
            self.refuse(line, f"the YAML tag {quoted(event.tag)} is not accepted")
        node = Node(None, line)
        self.count(node, depth, line)
        if isinstance(event, yaml.ScalarEvent):
            node.text = event.value
            node.value = event.value if event.style or event.tag == _TEXT_TAG else plain_value(event.value)
        else:
            members, events = [], []
            while not isinstance(member := next(self.events), yaml.CollectionEndEvent):
                events.append(member)
                members.append(self.node(member, depth + 1))
            if event.flow_style:
                self.check_commas(events, is_map=isinstance(event, yaml.MappingStartEvent))
            node.size += sum(member.size for member in members)
            node.depth += max((member.depth for member in members), default=0)
            if isinstance(event, yaml.MappingStartEvent):
                self.fill_map(node, members)
            else:
                node.value, node.children = [member.value for member in members], dict(enumerate(members))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def count(self, node: Node, depth: int, line: int) -> None:
        self.values += node.size
        if self.values > MOST_VALUES:
            self.refuse(line, f"the file has more than the limit of {MOST_VALUES:,} values, with aliases written out")
        if depth + node.depth - 1 > DEEPEST:
            self.refuse(line, _TOO_DEEP)

    def fill_map(self, node: Node, members: list[Node]) -> None:
        node.value = {}
        merged: list[Node] = []
        for key, member in zip(members[::2], members[1::2], strict=True):
            if key.text is None:
                self.refuse(key.line, "a key must be a name, not a list or a map")
            if key.text == _MERGE_KEY:
                merged += member.children.values() if isinstance(member.value, list) else [member]
                continue
            name = slug(key.text)
            if name in node.children:
                self.refuse(key.line, f"the key {quoted(key.text)} repeats the one on line {node.children[name].line}")
            node.value[key.text] = member.value
            node.children[name] = Node(member.value, key.line, member.text, member.children)
        for other in merged:
            if not isinstance(other.value, dict):
                self.refuse(node.line, f"`{_MERGE_KEY}` merges maps, and nothing else")
            for text, value in other.value.items():
                if slug(text) not in node.children:
                    node.value[text], node.children[slug(text)] = value, other.child(text)

    def check_commas(self, events: list[Any], is_map: bool) -> None:
        """Between brackets `0,5` is two values. That is refused where it was probably meant as one."""
        pairs = list(pairwise(events))
        if is_map:  # the decimals have become a key with no value
            suspects = [pair for pair, (_, value) in zip(pairs[1::2], pairs[2::2], strict=True) if _text(value) == ""]
        else:  # a list that has spaces after its other commas, and no decimal points
            is_spaced = any(_gap(*pair) > 1 for pair in pairs)
            suspects = pairs if is_spaced and not any("." in (_text(event) or "") for event in events) else []
        for before, after in suspects:
            whole, decimals = _text(before) or "", _text(after) or ""
            if _gap(before, after) == 1 and INTEGER.fullmatch(whole) and decimals.isdecimal():
                advice = f"write {quoted(f'{whole}.{decimals}')}, or put a space between two values"
                self.refuse(
                    before.start_mark.line + 1, f"{quoted(f'{whole},{decimals}')} has a decimal comma: {advice}"
                )


def _text(event: Any) -> str | None:
    """The text of an unquoted scalar."""
    return event.value if isinstance(event, yaml.ScalarEvent) and not event.style else None


def _gap(before: Any, after: Any) -> int:
    return int(after.start_mark.index - before.end_mark.index)
