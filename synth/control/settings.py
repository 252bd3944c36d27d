"""Packs the session's settings, and an instrument's ways of answering keys, into the audio thread's records."""

import functools
import math
from collections.abc import Iterator
from typing import get_args

import numpy as np

from dsp.native.records import DOUBLE, FLOAT
from dsp.native.setup import Setup
from dsp.params import pack
from synth.midi.controls import KEYS
from synth.model.instrument import Instrument
from synth.model.playing import Controllers, Gesture, PlayMode, Portamento
from synth.model.session import SYSTEM_EFFECTS, Part, SystemEffect
from synth.model.tuning import Tuning
from synth.realtime.settings import (
    GESTURE,
    LAWS,
    LAYER_RANGE,
    PART_SETTINGS,
    PLAYING,
    PORTAMENTO,
    SCALING,
    SETTINGS,
    STYLE,
    SYSTEM_SETTINGS,
)

_NO_GESTURE = Gesture.model_construct()


def _pack_portamento(portamento: Portamento) -> np.ndarray:
    most = portamento.max_semitones
    return pack(portamento, PORTAMENTO, max_semitones=math.inf if most is None else most)


def _pack_laws(laws: Controllers) -> np.ndarray:
    gestures = ("mod_wheel", "breath", "channel_pressure", "key_pressure")
    return pack(
        laws,
        LAWS,
        ignore=np.bincount(np.array(laws.ignore, int), minlength=128) > 0,
        bend_down_cents=laws.bend_down_cents or 0,
        has_bend_down=laws.bend_down_cents is not None,
        has_key_pressure=laws.key_pressure is not None,
        **{name: pack(getattr(laws, name) or _NO_GESTURE, GESTURE) for name in gestures},
        **{name: pack(getattr(laws, name), SCALING) for name in ("vibrato_scaling", "bandwidth")},
    )


def pack_playing(instrument: Instrument, setup: Setup) -> np.ndarray:
    choke_groups = np.zeros(KEYS, np.uint64)
    for index, keys in enumerate(instrument.chokes):
        choke_groups[list(keys)] |= np.uint64(1 << index)
    portamento, laws = _pack_portamento(instrument.portamento), _pack_laws(instrument.controllers)
    return pack(
        instrument,
        PLAYING,
        style=pack(instrument, STYLE, portamento=portamento, controllers=laws),
        is_single_kit=instrument.kit == "single",
        layers=setup.span(np.array([pack(layer, LAYER_RANGE) for layer in instrument.layers])),
        choke_groups=choke_groups,
    )


def _padded(sends: tuple[float, ...]) -> tuple[float, ...]:
    return sends + (0,) * (SYSTEM_EFFECTS - len(sends))


def channel_of(part: Part, index: int) -> int:
    """Counted from 0."""
    return index if part.channel is None else part.channel - 1


def pack_part(part: Part, index: int) -> np.ndarray:
    return pack(
        part,
        PART_SETTINGS,
        channel=channel_of(part, index),
        sends=_padded(part.sends),
        mode=get_args(PlayMode).index(part.mode or "poly"),
        has_mode=part.mode is not None,
        portamento=_pack_portamento(part.portamento) if part.portamento else np.zeros((), PORTAMENTO),
        has_portamento=part.portamento is not None,
        controllers=_pack_laws(part.controllers) if part.controllers else np.zeros((), LAWS),
        has_controllers=part.controllers is not None,
    )


def pack_system(system: SystemEffect) -> np.ndarray:
    return pack(system, SYSTEM_SETTINGS, sends=_padded(system.sends))


@functools.lru_cache(maxsize=64)
def key_table(tuning: Tuning, transpose: int) -> np.ndarray:
    return np.array([hz or 0 for hz in tuning.frequencies(transpose)], DOUBLE)


def _floats(dtype: np.dtype, path: str, offset: int) -> Iterator[tuple[str, int]]:
    if dtype.shape:
        for index in range(dtype.shape[0]):
            yield from _floats(dtype.base, f"{path}.{index}", offset + index * dtype.base.itemsize)
    elif dtype.fields:
        for name, (field, start, *_) in dtype.fields.items():
            yield from _floats(field, f"{path}.{name}", offset + start)
    elif dtype == FLOAT:
        yield path[1:], offset


# Where the session's live numbers lie in SETTINGS, in bytes, by path.
SETTING_OFFSETS = dict(_floats(SETTINGS, "", 0))
