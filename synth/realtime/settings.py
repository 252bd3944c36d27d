"""The session's and an instrument's settings as the audio thread reads them. The fields have the models' names."""

from typing import Any

import numpy as np

from dsp.native.records import BYTE, FLOAT, INT, SPAN, record
from dsp.params import Params, codes, layout
from synth.midi.controls import KEYS
from synth.model.playing import Controllers, Gesture, PlayMode, Portamento, Scaling
from synth.model.session import PARTS, SYSTEM_EFFECTS, Master, Part, SystemEffect


def _codes_of(model: type[Params], name: str) -> Any:
    return codes(model.model_fields[name].annotation)


MODE = codes(PlayMode)
BETWEEN, TIMING = _codes_of(Portamento, "between"), _codes_of(Portamento, "timing")
CURVES, SCALING_CURVE = _codes_of(Controllers, "curves"), _codes_of(Scaling, "curve")

GESTURE, SCALING = layout(Gesture), layout(Scaling)
PORTAMENTO = layout(Portamento, max_semitones=FLOAT)
LAWS = layout(
    Controllers,
    ignore=(BYTE, 128),  # by controller
    bend_down_cents=FLOAT,
    has_bend_down=INT,
    mod_wheel=GESTURE,
    breath=GESTURE,
    channel_pressure=GESTURE,  # one that is absent has no depth
    key_pressure=GESTURE,
    has_key_pressure=INT,
    vibrato_scaling=SCALING,
    bandwidth=SCALING,
)
STYLE = record(mode=INT, portamento=PORTAMENTO, controllers=LAWS)

# How an instrument answers keys.
LAYER_RANGE = record(keys=(INT, 2), velocities=(INT, 2), muted=INT, joins_previous=INT)
PLAYING = record(
    style=STYLE,
    drums=INT,
    is_single_kit=INT,
    notes_per_key=INT,  # 0 for no limit
    layers=SPAN,  # of LAYER_RANGE
    choke_groups=(np.uint64, KEYS),  # a bit for each group that a key is in
)

_SENDS = FLOAT, SYSTEM_EFFECTS
PART_SETTINGS = layout(
    Part,
    channel=INT,  # counted from 0
    keys=(INT, 2),
    velocities=(INT, 2),
    sends=_SENDS,
    mode=INT,
    has_mode=INT,
    portamento=PORTAMENTO,
    has_portamento=INT,
    controllers=LAWS,
    has_controllers=INT,
)
SYSTEM_SETTINGS = layout(SystemEffect, sends=_SENDS)
MASTER_SETTINGS = layout(Master)
SETTINGS = record(
    parts=(PART_SETTINGS, (PARTS,)), system_effects=(SYSTEM_SETTINGS, (SYSTEM_EFFECTS,)), master=MASTER_SETTINGS
)
