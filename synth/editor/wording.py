"""Errors, warnings and notices in the page's words.

The synthesizer's messages are written for files and Python, with paths, keys and lists that count from 0. They reach
the editor as text, wrapped in one another, so they are reworded here as they are sent. A word is only replaced if the
models know it, which leaves the names of users' files alone.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from synth.editor import data_files
from synth.editor.places import SEPARATOR, Place, every_group, roots
from synth.editor.protocol import Message
from synth.editor.schema import Spec, schema
from synth.library import catalog
from synth.model.session import Session
from synth.places import factory_data_folder

_KEY = r"[a-z][a-z0-9_]*"
_PATH = rf"{_KEY}(?:\.(?:{_KEY}|\d{{1,9}}))*"
_LEADING_PATH = re.compile(rf"(?P<setting>cannot set )?(?P<path>{_PATH})(?P<end>: | (?=must|needs|has|is|\())")
_MENTION = re.compile(rf"`(?P<quoted>[^`]*)`|(?<![\w./\\“'-])(?P<path>{_PATH})(?![\w/\\-]|\.\w)")
_SETTING = re.compile(rf"(?:write|use) `({_KEY}): (\w+)`")
_FILE_AND_LINE = re.compile(r".*?\.\w+(?:, line \d+)?: ")
_LIMITS = re.compile(r"from (\S+) to (\S+?)(,| or)")

# Advice that only holds for files, commands or Python, and numbers that the page counts from 1.
_PHRASES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"--rate converts it": "convert it in an audio editor first",
    r"; `halosynth [^`]*` (shows|lists) .*": "",
    r"; the smallest \w+ is `.*`": "",
    r"an analysis that `halosynth analyze` wrote": "an analysis of recordings",
    r"a map of `key: value` pairs": "a group of settings",
    r"there is no such key": "there is no such setting",
    r"true or false": "on or off",
    r"the path of a file": "a file",
    r"leave it out": "switch it off",
    r"the lowest comes first: write .*": "the lowest cannot be above the highest",
    r"is not a live number, so it cannot move": "cannot move",
    r", counted from 0, not \d+": "",
    r"a program is a whole number from 0 to 127, not .*": "a program is a whole number from 1 to 128",
    r"\b(zone|voice|part) (\d+)(?=: | has no (modulator|instrument)$)": lambda found: f"{found[1]} {int(found[2]) + 1}",
}


def reworded(kind: str, body: Message, session: Callable[[], Session]) -> Message:
    """A message for the page, with each `error`, its `warnings` and a notice's `text` in the page's words."""

    def entry(key: str, value: Any, depth: int) -> Any:
        if isinstance(value, str) and (key == "error" or (kind, key) == ("notice", "text")):
            return in_page_words(value, session())
        if key == "warnings" and isinstance(value, list | tuple):
            return [in_page_words(each, session()) for each in value]
        if isinstance(value, dict) and depth < 2 and key not in ("schema", "session"):
            return {name: entry(name, each, depth + 1) for name, each in value.items()}
        return value

    return {key: entry(key, value, 0) for key, value in body.items()}


@cache
def worded_schema() -> Spec:
    """The schema, with labels in place of the keys that the parameters' descriptions mention."""
    groups = {group.info.models[0].__name__: group for group in every_group()}

    def worded(spec: Any, near: list[Place]) -> Any:
        if isinstance(spec, list):
            return [worded(each, near) for each in spec]
        if not isinstance(spec, dict):
            return spec
        about = {"about": _about(spec["about"], near)} if "about" in spec else {}
        return {key: worded(value, near) for key, value in spec.items()} | about

    models = {name: worded(spec, [groups[name], *every_group()]) for name, spec in schema()["models"].items()}
    return schema() | {"models": models}


def _about(text: str, near: list[Place]) -> str:
    text = _MENTION.sub(lambda found: _mention(found, near), re.sub(r"\bnull\b", "off", text))
    return re.sub(r"\w+_\w+", lambda found: _choice(found[0]), text)


def in_page_words(text: str, session: Session) -> str:
    return "\n".join(_line(line, session) for line in text.split("\n"))


def _line(line: str, session: Session) -> str:
    for folder in (factory_data_folder(), data_files.folder(), catalog.user_folder()):
        line = re.sub(re.escape(str(folder)) + r"[/\\](?=\w)", "", line)
    place, origin, rest = _split(line, roots(session))
    for phrase, wording in _PHRASES.items():
        rest = re.sub(phrase, wording, rest)
    near = [*(place.outwards() if place else ()), *roots(session), *every_group()]
    rest = _SETTING.sub(lambda found: _setting(found, near), rest)
    if place and place.info.unit == "%" and not origin:  # a file holds shares, and the page shows percentages
        rest = _LIMITS.sub(lambda found: f"from {_percent(found[1])} to {_percent(found[2])}{found[3]}", rest, count=1)
        rest = re.sub(r"(?<=, not )`([-\d.]+)`", lambda found: _percent(found[1]), rest)
    rest = _MENTION.sub(lambda found: _mention(found, near), rest)
    if not place:
        return origin + rest
    is_in_sound = not origin and any(each.info.path == "instrument" for each in place.outwards()[1:])
    labels = place.labels[1:] if is_in_sound and place.labels[0].startswith("Part ") else place.labels
    return f"{origin}{SEPARATOR.join(labels)}{rest}"


def _split(line: str, starts: list[Place]) -> tuple[Place | None, str, str]:
    """The place that a line is about, the file that it names before that, and all that follows."""
    origin = _FILE_AND_LINE.match(line)
    for start in (0, origin.end()) if origin else (0,):
        place, at, end = None, start, ""
        while end != " " and (found := _LEADING_PATH.match(line, at)):
            is_plain_word = found["path"].isalpha() and not place and not found["setting"] and found["end"] == " "
            inner = _find(found["path"], [*(place.outwards() if place else ()), *starts])
            if is_plain_word or not inner:
                break
            place, at, end = inner, found.end(), found["end"]
        if place:
            return place, line[:start], end + line[at:]
    return None, "", line


def _find(path: str, starts: list[Place]) -> Place | None:
    return next(filter(None, (start.at(path.split(".")) for start in starts)), None)


def _label(path: str, near: list[Place]) -> str | None:
    """The name of what a path leads to, from the nearest place that has it."""
    for start in near:
        if place := start.at(path.split(".")):
            return SEPARATOR.join(place.labels[len(start.labels) :] or place.labels)
    return None


def _mention(found: re.Match[str], near: list[Place]) -> str:
    """A single word may well be a preset's name or plain English, so it stays."""
    text = found["path"] or found["quoted"]
    if "_" in text and text in near[0].info.names:
        return _choice(text)
    label = _label(text, near) if re.fullmatch(_PATH, text) and re.search(r"[._]", text) else None
    return label or (text if found["path"] else f"“{text}”")


def _setting(found: re.Match[str], near: list[Place]) -> str:
    label, value = _label(found[1], near) or found[1], found[2]
    switch = {"true": "on", "false": "off"}.get(value)
    return f"switch {label} {switch}" if switch else f"set {label} to {_choice(value)}"


def _choice(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _percent(share: str) -> str:
    return f"{100 * float(share):g}%"
