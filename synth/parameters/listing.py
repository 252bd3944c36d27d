"""The parameters that lie below a path, as a synthesizer has them now."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from dsp.parameter_info import ParameterInfo, info_of, parameters_of, tags_of
from synth.model.instrument import Instrument
from synth.model.modulation import Macro
from synth.model.session import Part, Session
from synth.parameters import paths

# The session or the instrument that a path leads into, and the steps from there.
Locate = Callable[[str], tuple[BaseModel, list[str]]]


def parameters_below(path: str, locate: Locate) -> list[ParameterInfo]:
    """Each single value, under a path that `get` and `set` take. A group that is absent has none."""
    if not path:
        return list(_leaves(info_of(Session), locate("parts")[0], locate))
    model, steps = locate(path)
    paths.value_at(model, steps, path)  # refuses a place beyond the end of a list, which has no value yet
    info, value = paths.located(model, steps, path)
    if not _is_macro_name(model, steps, path):
        return list(_leaves(info, value, locate))
    return [replace(info, label=steps[-1])]


def _is_macro_name(model: BaseModel, steps: list[str], path: str) -> bool:
    return len(paths.numbered(model, steps, path)) > len(steps)


def _leaves(info: ParameterInfo, value: Any, locate: Locate) -> Iterator[ParameterInfo]:
    if isinstance(value, Part):
        yield from _part_leaves(info, value, locate)
    elif isinstance(value, BaseModel):
        for key in _keys(value):
            yield from _key_leaves(info, value, key, locate)
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            for leaf in _leaves(info.item(index).inside(info, str(index), item), item, locate):
                yield _by_name(leaf, info, item) if isinstance(item, Macro) else leaf
    elif not (info.models or info.items or _is_backward_send(info.path)):
        yield info


def _is_backward_send(path: str) -> bool:
    """A system effect's sends to itself and to earlier ones only hold places in the list, and must stay 0."""
    match path.split("."):
        case ["system_effects", source, "sends", target]:
            return int(target) <= int(source)
    return False


def _keys(group: BaseModel) -> list[str]:
    """A group's keys, but for `format`, `engine` and `type` where those only say what the group is."""
    unlisted = {"format", *tags_of(type(group))}
    return [key for key in parameters_of(type(group)) if key not in unlisted]


def _key_leaves(owner: ParameterInfo, group: BaseModel, key: str, locate: Locate) -> Iterator[ParameterInfo]:
    value = getattr(group, key)
    return _leaves(parameters_of(type(group))[key].inside(owner, key, value), value, locate)


def _part_leaves(info: ParameterInfo, part: Part, locate: Locate) -> Iterator[ParameterInfo]:
    """An instrument's key follows the part's path directly, unless the part has its own of that name."""
    own = [key for key in _keys(part) if isinstance(locate(f"{info.path}.{key}")[0], Session)]
    for key in own:
        yield from _key_leaves(info, part, key, locate)
    instrument = locate(f"{info.path}.instrument")[0]
    for key in _keys(instrument):
        owner = replace(info_of(Instrument), path=f"{info.path}.instrument" if key in own else info.path)
        yield from _key_leaves(owner, instrument, key, locate)


def _by_name(leaf: ParameterInfo, macros: ParameterInfo, macro: Macro) -> ParameterInfo:
    """A macro's value goes by the macro's name, if that can be a step of a path."""
    is_step = bool(macro.name) and not macro.name.isdecimal() and "." not in macro.name
    if not (is_step and leaf.path.endswith(".value")):
        return leaf
    return replace(leaf, path=f"{macros.path}.{macro.name}", label=macro.name)
