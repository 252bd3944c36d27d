"""Where a parameter's path leads in a scene: into which model, and to which addresses. Nothing here loads a sound."""

from contextlib import suppress
from typing import Any, Protocol

from pydantic import BaseModel

from dsp.parameter_info import live_number_at
from synth.control.installer import Installer
from synth.control.targets import Knob, Target
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Binding, Part, Session
from synth.parameters import paths
from synth.parameters.bindings import binding_values
from synth.studio.entries import STEPS
from synth.studio.sounds import Sound


class _Scene(Protocol):
    session: Session
    sounds: list[Sound | None]
    installer: Installer


def split(session: Session, path: str) -> tuple[int | None, list[str]]:
    """The part whose instrument a path leads into, or None for the session, and the steps from there.

    All keys that a part does not settle are its instrument's.
    """
    steps = path.split(".")
    if steps[0] != "parts" or len(steps) < 3:
        return None, steps
    part, key = paths.list_index(steps[1], PARTS, path), steps[2]
    if key == "instrument":
        return part, steps[3:]
    is_parts_own = key in Part.model_fields and not (
        key in Instrument.model_fields and getattr(session.parts[part], key) is None
    )
    return (None, steps) if is_parts_own else (part, steps[2:])


def _located(scene: _Scene, path: str) -> tuple[int | None, BaseModel, list[str]]:
    part, steps = split(scene.session, path)
    if part is None:
        return None, scene.session, steps
    if not (sound := scene.sounds[part]):
        raise SynthError(f"part {part} has no instrument")
    return part, sound.instrument, steps


def target_at(scene: _Scene, path: str) -> Target:
    """It has no addresses where a path leads nowhere for now."""
    with suppress(SynthError):
        part, model, steps = _located(scene, path)
        steps = paths.numbered(model, steps, path)
        addresses = scene.installer.addresses(part, ".".join(steps))
        if addresses and (found := live_number_at(model, steps)):
            return Target(addresses, *found[0].limits)
    return Target()


def knob_for(scene: _Scene, binding: Binding) -> Knob:
    """A footswitch, and a controller for a switch or a choice, have nothing to pick up: they always act."""
    if binding.path not in STEPS:
        with suppress(SynthError):
            _, model, steps = _located(scene, binding.path)
            values = binding_values(model, steps, binding)
            if _is_number(values[0]) and _is_number(value := paths.value_at(model, steps, binding.path)):
                gaps = [abs(each - value) for each in values]
                nearest = gaps.index(min(gaps)), len(gaps) - 1 - gaps[::-1].index(min(gaps))
                return Knob(binding, target_at(scene, binding.path), values, (nearest[0] - 1, nearest[1] + 1))
            if (target := target_at(scene, binding.path)).addresses:
                return Knob(binding, target, values)
    return Knob(binding)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
