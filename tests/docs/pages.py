"""The pages of the manual, and the examples in them."""

import functools
import re
from typing import NamedTuple

from markdown_it import MarkdownIt

from tests.needs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

_COMMAND = re.compile(r"^(\$ )?(halosynth|python3?|pip) ", re.MULTILINE)


class Block(NamedTuple):
    kind: str
    text: str
    line: int  # of its first line in the page

    def commands(self):
        lines = self.text.replace("\\\n", " ").splitlines() if self.kind == "sh" else []
        return [command for line in lines if (command := re.sub(r"(^|\s)#(\s.*)?$", "", line).strip())]


@functools.cache
def _tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def blocks(page):
    """A block that is indented or marked `text` shows output or a diagram, unless there are commands in it."""
    found = []
    for token in _tokens(page):
        if token.type in ("fence", "code_block"):
            kind = token.info.strip() if token.type == "fence" else "text"
            kind = "sh" if kind == "text" and _COMMAND.search(token.content) else kind
            found.append(Block(kind, token.content, token.map[0] + 1 + (token.type == "fence")))
    return found


def _inline(page):
    return [child for token in _tokens(page) for child in token.children or ()]


def code_spans(page):
    return [each.content for each in _inline(page) if each.type == "code_inline"]


def links(page):
    """Within the project, each as a file and a heading's anchor, which may be empty."""
    targets = filter(None, (each.attrGet("href") or each.attrGet("src") for each in _inline(page)))
    parts = (target.partition("#") for target in targets if not target.startswith(("http:", "https:")))
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in parts]


def anchors(page):
    tokens = _tokens(page)
    titles = (tokens[index + 1].content for index, token in enumerate(tokens) if token.type == "heading_open")
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}
