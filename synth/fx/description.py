"""A chain as people give it: brief words such as `hall:cathedral mix=0.3`, maps, YAML files and presets' names."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from dsp.params import Params, setting
from effects import EFFECTS
from effects.effect import Effect
from synth.errors import SynthError
from synth.formats import documents
from synth.formats.text import read_text
from synth.formats.yaml_reader import Node, parse_yaml
from synth.library import catalog
from synth.model.instrument import AnyEffect, Instrument
from synth.model.spelling import did_you_mean, quoted, slug
from synth.parameters import paths
from synth.validation.problems import validated

Link: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Effect
Description: TypeAlias = Link | Sequence[Link]

LONGEST_CHAIN = 64
TYPES: dict[str, type[Effect]] = {model.model_fields["type"].default: model for model in EFFECTS}

_BETWEEN_WORDS = re.compile(r"\s|,(?!\d)")  # a decimal comma stays, to be explained later
_SETTING = re.compile(r"([\w.-]+)=(.*)", re.DOTALL)


class ChainFile(Params):
    """A file that holds effects alone."""

    format: int = Instrument.model_fields["format"]  # type: ignore[assignment]
    name: str = setting("", "What it is called.")
    description: str = setting("", "A line about it.")
    effects: tuple[AnyEffect, ...] = setting(..., "In the order of the signal.", max_length=LONGEST_CHAIN)


@dataclass
class _Draft:
    """An effect, and the `key=value` words that followed it."""

    start: Mapping[str, Any] | Effect
    settings: dict[str, Any] = field(default_factory=dict)

    def effect(self, number: int) -> Effect:
        effect, settings = self.start, dict(self.settings)
        try:
            if not isinstance(effect, Effect):  # keys such as `preset` count only together with the type
                own = {key: settings.pop(key) for key in list(settings) if "." not in key}
                effect = validated(ChainFile, {"effects": [{**effect, **own}]}).effects[0]
            for path, value in settings.items():
                effect = paths.changed(effect, path.split("."), value, path)
        except SynthError as error:
            kind = self.start.type if isinstance(self.start, Effect) else self.start.get("type")
            title = f"effect {number}" + (f" ({kind})" if isinstance(kind, str) and kind in TYPES else "")
            problems = (re.sub(r"^effects\.0(\.|: )", "", line) for line in str(error).split("\n"))
            raise SynthError("\n".join(f"{title}: {problem}" for problem in problems)) from None
        return effect


def effects_of(description: Description) -> tuple[Effect, ...]:
    drafts: list[_Draft] = []
    for link in description if isinstance(description, list | tuple) else [description]:
        for part in _words(link) if isinstance(link, str) else [link]:
            _add(part, drafts)
    if len(drafts) > LONGEST_CHAIN:
        raise SynthError(f"a chain has at most {LONGEST_CHAIN} effects, not {len(drafts)}")
    return tuple(draft.effect(number) for number, draft in enumerate(drafts, 1))


def _words(text: str) -> Iterator[str]:
    """Splits a chain at spaces and commas, but not within brackets, nor in the name of a file or preset."""
    if _BETWEEN_WORDS.search(text) and _is_preset(text):
        yield text
        return
    word, depth = "", 0
    for at, character in enumerate(text):
        depth += (character in "[{") - (character in "]}")
        if depth > 0 or not _BETWEEN_WORDS.match(text, at):
            word += character
        elif word:
            yield word
            word = ""
    if word:
        yield word


def _is_preset(name: str) -> bool:
    try:
        return bool(catalog.resolve(name))
    except SynthError:
        return False


def type_named(word: str) -> str | None:
    return next((kind for kind in TYPES if slug(kind).replace("-", "") == slug(word).replace("-", "")), None)


def _add(part: object, drafts: list[_Draft]) -> None:
    if isinstance(part, Effect | Mapping):
        drafts.append(_Draft(part))
    elif isinstance(part, os.PathLike):
        drafts += map(_Draft, _read(catalog.resolve(Path(part))))
    elif not isinstance(part, str):
        raise SynthError(f"an effect is given as text, a map or a path, not as {quoted(repr(part))}")
    elif kind := type_named(part.partition(":")[0]):
        drafts.append(_Draft({"type": kind}))
        if rest := part.partition(":")[2]:
            _add(rest if "=" in rest else f"preset={rest}", drafts)
    elif os.path.isfile(part):  # noqa: PTH113 (`Path.is_file` raises on a name that is too long)
        drafts += map(_Draft, _read(Path(part)))
    elif part.startswith(("[", "{")):
        drafts += map(_Draft, _listed(parse_yaml(part, "the chain"), "the chain"))
    elif match := _SETTING.fullmatch(part):
        if not drafts:
            raise SynthError(f"{quoted(part)} must follow the effect that it is for, as in `reverb time_s=3`")
        drafts[-1].settings[match[1]] = parse_yaml(match[2], quoted(part)).value
    else:
        drafts += map(_Draft, _read(_preset_file(part)))


def _preset_file(word: str) -> Path:
    if word.lower().endswith(catalog.SUFFIXES) or "/" in word or _is_preset(word):
        return catalog.resolve(word)
    name = word.partition(":")[0]
    hint = did_you_mean(name, TYPES) or did_you_mean(name, catalog.names()) or "; `halosynth fx --list` shows them"
    raise SynthError(f"there is no effect, preset or file named {quoted(name)}{hint}")


def _read(path: Path) -> tuple[Effect, ...]:
    """The effects of a chain's file, or of an instrument's."""
    if path.suffix.lower() not in catalog.ZYN_SUFFIXES:
        root = parse_yaml(read_text(path), str(path))
        if not isinstance(root.value, dict) or not {"layers", "parts"} & root.children.keys():
            return _listed(root, str(path))
    model = documents.read(path)
    if not isinstance(model, Instrument):
        raise SynthError(f"{path}: this is a session, which has many chains; give an instrument or a list of effects")
    if not model.effects:
        raise SynthError(f"{path}: this instrument has no effects")
    return model.effects


def _listed(root: Node, where: str) -> tuple[Effect, ...]:
    """Validates YAML that holds a list of effects, one effect, or a map with `effects`."""
    if not isinstance(root.value, list | dict):
        fault = "the file is empty" if root.value is None else "this is not a list of effects"
        raise SynthError(f"{where}: {fault}; the smallest chain is `[{{type: reverb}}]`")
    if "type" in root.children:
        root = Node([root.value], root.line, children={0: root})
    if isinstance(root.value, list):
        root = Node({"effects": root.value}, root.line, children={"effects": root})
    return validated(ChainFile, root.value, where, written=root).effects
