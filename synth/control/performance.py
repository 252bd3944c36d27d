"""The performance: what MIDI has moved, read from the audio thread's own records without a lock."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from dsp.native.records import LONG
from synth.control.core import Core
from synth.control.playback import channel_bits
from synth.errors import SynthError
from synth.midi.controls import CHANNELS, KEYS
from synth.model.session import PARTS, Session
from synth.model.spelling import quoted
from synth.realtime.event import Event, Kind
from synth.realtime.midi import laws
from synth.realtime.midi.message import bend_travel
from synth.realtime.midi.records import ABSENT, CC, RPN
from synth.realtime.settings import CURVES, MODE

Value = float | bool | str

_SILENT_DB = -120.0
_SENDS = (CC.REVERB, CC.CHORUS)
_OF_PART = re.compile(r"parts\.([0-9]{1,2})\.(?:instrument\.)?(.+)")
_CONTROLLERS_OF = {
    "volume_db": (CC.VOLUME, CC.EXPRESSION),
    "pan": (CC.PAN,),
    "sends.0": (CC.REVERB,),
    "sends.1": (CC.CHORUS,),
    "mode": (CC.LEGATO,),
    "portamento.enabled": (CC.PORTAMENTO,),
    "portamento.time_s": (CC.GLIDE_TIME,),
    "controllers.bend_cents": (),
}


class Channel(NamedTuple):
    controllers: dict[int, int]  # by number, those that have come: wheels, pedals and all others
    bend: float  # from -1 to 1
    pressure: int | None
    keys: list[int]  # that are down


class Performance(NamedTuple):
    moved: dict[str, Value]  # by a setting's path: the value that is heard, where MIDI has made that another
    channels: list[Channel]


def _in_python(routine: Any) -> Any:
    return routine.py_func


def _with_gain(level_db: float, gain: float) -> float:
    return max(level_db + 20 * math.log10(gain), _SILENT_DB) if gain else _SILENT_DB


def _heard_of(part: np.void, send_count: int) -> Iterator[tuple[str, Value, Value]]:
    """The path below a part of each setting that MIDI can move, its value, and what is heard."""
    own, style, controls = part["settings"], part["style"], part["controls"]
    law, portamento = style["controllers"], style["portamento"]
    values = np.where(law["ignore"], ABSENT, controls["values"]).tolist()
    is_linear, volume_db, pan = bool(law["curves"] == CURVES.linear), float(own["volume_db"]), float(own["pan"])
    gain = _in_python(laws.moved_gain)(values[CC.VOLUME], values[CC.EXPRESSION], is_linear)
    yield "volume_db", volume_db, _with_gain(volume_db, gain)
    yield "pan", pan, _in_python(laws.moved_pan)(pan, values[CC.PAN], float(law["pan_depth"]), is_linear)
    for index, control in enumerate(_SENDS[:send_count]):
        if values[control] != ABSENT:
            yield f"sends.{index}", float(own["sends"][index]), values[control] / 127

    def owned(path: str) -> str:
        return path if own[f"has_{path.partition('.')[0]}"] else f"instrument.{path}"

    mode = MODE._fields[style["mode"]]
    if values[CC.LEGATO] >= 64:
        yield owned("mode"), mode, "legato"
    elif controls["is_mono"] == (mode == "poly"):
        yield owned("mode"), mode, "mono" if controls["is_mono"] else "poly"
    if values[CC.PORTAMENTO] != ABSENT:
        yield owned("portamento.enabled"), bool(portamento["enabled"]), values[CC.PORTAMENTO] >= 64
    if values[CC.GLIDE_TIME] != ABSENT:
        glide_s = _in_python(laws.moved_glide_s)(values[CC.GLIDE_TIME], float(law["longest_glide_s"]))
        yield owned("portamento.time_s"), float(portamento["time_s"]), glide_s
    if (registered := controls["registered"])["is_given"][RPN.BEND_RANGE]:
        cents = 100.0 * int(registered["coarse"][RPN.BEND_RANGE]) + int(registered["fine"][RPN.BEND_RANGE])
        yield owned("controllers.bend_cents"), float(law["bend_cents"]), cents


def _heard(core: Core, session: Session) -> Iterator[tuple[str, Value, Value]]:
    mixer, scene = core.mixer, core.scene
    volume_db = float(scene["master"]["volume_db"])
    yield "master.volume_db", volume_db, _with_gain(volume_db, float(mixer["device"]["gain"]))
    yield "master.tempo_bpm", float(mixer["tempo_bpm"]), 60 * float(mixer["tempo"]["beats_per_s"])
    parts, controls = scene["parts"], scene["parts"]["controls"]
    is_moved = (controls["values"] != ABSENT).any(axis=1) | (controls["is_mono"] != ABSENT)
    is_moved |= controls["registered"]["is_given"][:, RPN.BEND_RANGE] != 0
    for index in np.flatnonzero(is_moved & (parts["channel"] != ABSENT)).tolist():
        for path, setting, heard in _heard_of(parts[index], len(session.system_effects)):
            yield f"parts.{index}.{path}", setting, heard


def _channels(core: Core, session: Session) -> Iterator[Channel]:
    controls, parts = core.mixer["channels"]["parts"]["controls"], core.scene["parts"]
    values = controls["values"].astype(int)
    for binding in session.midi_learn:  # these reach no part
        place = slice(None) if binding.channel is None else binding.channel - 1, binding.controller
        values[place] = core.mixer["knobs"]["positions"][place].astype(int) + ABSENT
    keys: list[set[int]] = [set() for _ in range(CHANNELS)]
    down = parts["keyboard"]["down"]
    for channel, count, key_ids in zip(parts["channel"], down["count"], down["entries"]["key_id"], strict=True):
        if count:
            keys[channel].update((key_ids[:count] % KEYS).tolist())
    bends, pressures = controls["bend"].tolist(), controls["pressure"].tolist()
    for row, bend, pressure, held in zip(values, bends, pressures, keys, strict=True):
        controllers = {number: int(row[number]) for number in np.flatnonzero(row != ABSENT).tolist()}
        yield Channel(
            controllers, _in_python(bend_travel)(bend), None if pressure == ABSENT else pressure, sorted(held)
        )


def read_performance(core: Core, session: Session) -> Performance:
    """The audio thread goes on meanwhile, so the values may be of neighbouring moments."""
    moved = {}
    for path, setting, heard in _heard(core, session):
        if isinstance(heard, float) and isinstance(setting, float):
            setting, heard = round(setting, 4), round(heard, 4)
        if heard != setting:
            moved[path] = heard
    return Performance(moved, list(_channels(core, session)))


def rest_event(channels: Iterable[int]) -> Event:
    return Event(Kind.REST, target=channel_bits(channels))


def _store_double(core: Core, field: np.ndarray, value: float) -> None:
    core.store(field.view(LONG), int(np.float64(value).view(LONG)))


def _take_back_from(core: Core, controls: np.ndarray, key: str) -> None:
    """`controls` is an array of one."""
    for control in _CONTROLLERS_OF[key]:
        _store_double(core, controls["values"][0, control:], ABSENT)
    if key == "mode":
        core.store(controls["is_mono"], ABSENT)
    elif key == "controllers.bend_cents":
        core.store(controls["registered"]["is_given"][0, RPN.BEND_RANGE :], False)


def take_back(core: Core, path: str) -> None:
    """Makes the setting at a path heard as it stands, until MIDI next moves it."""
    found = _OF_PART.fullmatch(path)
    with core.lock:
        if path == "master.volume_db":
            _store_double(core, core.mixer["device"]["gain"], 1)
        elif path == "master.tempo_bpm":
            core.post(Event(Kind.TEMPO, value=float(core.mixer["tempo_bpm"])))
        elif found and int(found[1]) < PARTS and found[2] in _CONTROLLERS_OF:
            part = core.scene["parts"][int(found[1]) :]
            _take_back_from(core, part["controls"], found[2])
            _take_back_from(
                core, core.mixer["channels"]["parts"]["controls"][part["settings"]["channel"][0] :], found[2]
            )
        else:
            raise SynthError(f"{quoted(path)} is no setting that MIDI moves")
        core.flush()
