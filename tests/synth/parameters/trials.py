"""Moves each parameter of a model in turn, and listens whether its sound changes as the model says."""

import functools
import itertools
import re
from dataclasses import replace

import numpy as np

from dsp.lanes import LANES
from dsp.native.setup import Setup, aligned_zeros
from dsp.parameter_info import parameters_of, tags_of
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS, LAYER_BLOCK, layer_patch, layer_state, play_layer
from engines.common.note import NOTE
from engines.common.source import BATCH
from synth import SynthError
from synth.model.instrument import Instrument
from synth.model.session import Part
from synth.parameters import paths
from synth.parameters.activity import inactive_in_part, reason_at
from synth.parameters.listing import parameters_below
from tests.effects.bench import Bench, noise

RATE = 16000
_RESHUFFLING = ("shared_noise", "shared_randomness")  # inactive, these still draw other random numbers
_BURSTS = noise(0.9, RATE, 1) * np.repeat([0.02, 0.3, 0, 0.1, 0.02, 0], 2400)
_QUANTA = 90
_NOTES = ((110, 0.4, 60), (300, 1, 50), (1250, 0.7, 3))  # pitch, velocity, and the quantum of the key's release
# What controllers add to all notes, and from which quantum on.
_OFFSETS = {
    0: {"vibrato_cents": 30, "q_octaves": 0.5},
    20: {"bend_cents": 1200, "cutoff_octaves": 0.5, "resonance_center_octaves": 0.3},
    35: {"q_octaves": 1, "modulation_change": -0.5},
}


def layer_sound(layer, tables):
    """A chord of a third of a second, from the layer's kernel alone."""
    setup = Setup(RATE, 1, tables)
    notes, bus, block = aligned_zeros(LANES, NOTE), aligned_zeros(_QUANTA, BUS), aligned_zeros(1, LAYER_BLOCK)
    for slot, (hz, velocity, _) in enumerate(_NOTES):
        notes[["layers", "hz", "velocity", "fade", "is_new"]][slot] = 1, hz, velocity, 1, True
    block["notes"], block["layer_bit"], block["tempo"], block["clock_s"] = setup.span(notes), 1, (0.1, 2), 0.05
    block["batch"] = setup.zeros(1, BATCH)[0]
    records = layer_patch(layer, setup, 0), layer_state(layer, setup), block
    play = functools.partial(play_layer.function_pointer(keep_gil=True), *map(setup.address, records))
    releases, first_bus = {note[2]: slot for slot, note in enumerate(_NOTES)}, bus.ctypes.data
    bus_address, is_new, beats = block["bus"], notes["is_new"], block["tempo"]["beats"]
    for quantum in range(_QUANTA):
        if quantum in releases:
            notes["is_released"][releases[quantum]] = True
        for name, value in _OFFSETS.get(quantum, {}).items():
            notes["offsets"][name] = value
        bus_address[0], beats[0] = first_bus + quantum * BUS.itemsize, 0.1 + quantum * 2 * QUANTUM / RATE
        play()
        is_new[:] = False
    return bus["audio"]


def effect_sound(effect):
    """Its wet signal, for loud and soft bursts of noise."""
    bench, pieces = Bench(effect, RATE), []
    for piece in np.split(_BURSTS, 45 if getattr(effect, "sync", None) else 1, axis=1):
        bench.block["tempo"] = 2 * bench.block["clock_s"][0], 2
        pieces.append(bench.run(piece))
    return np.hstack(pieces)


def explained(model, key):
    """The parameters of a layer or an effect, with the reasons that they have as the first in an instrument's `key`."""
    instrument = Instrument.model_construct(**{"layers": (), key: (model,)})
    found = inactive_in_part(Part.model_construct(), instrument, ())
    return [
        replace(info, inactive_reason=reason_at(found, ["instrument", key, "0", *info.path.split(".")]))
        for name in parameters_of(type(model)).keys() - tags_of(type(model)).keys()
        for info in parameters_below(name, lambda path: (model, path.split(".")))
    ]


class Trial:
    """`listed` gives a model's parameters with their reasons, and `sound` its audio. `wrong` collects the faults.

    The parameters that `unheard` matches need more than that short sound to show their effect.
    """

    def __init__(self, listed, sound, unheard="$^"):
        self._listed, self._sound, self._unheard = listed, sound, unheard
        self._confirmed, self.wrong = set(), []

    def check(self, model, only=""):
        """Tries each active parameter that `only` matches, and each kind of inactive one once for each reason."""
        usual, lists = self._sound(model), {}
        assert usual.any(), model
        for info in self._chosen(model, only):
            if info.inactive_reason:
                self._check_inactive(model, info, usual)
            elif _values(info) and not re.search(self._unheard, info.path):
                lists.setdefault(re.sub(r"(\.\d+)+$", "", info.path), []).append(info)  # a list is one control
        for path, items in lists.items():
            is_lone_item = len(items) == 1 and items[0].path != path  # such as the only harmonic's level
            if not is_lone_item and not any(self._changes(model, info, usual) for info in items):
                self._note(model, f"{path} has no effect")

    def check_ends(self, model, only=""):
        """With each number at 0 and at 1, tries what that is said to make inactive."""
        for number in self._chosen(model, only):
            for end in (0, 1) if number.low is not None and not number.inactive_reason else ():
                if moved := _changed(model, number.path, end):
                    inactive = [info for info in self._chosen(moved, only) if self._is_new(info)]
                    usual = self._sound(moved) if inactive else None
                    for info in inactive:
                        self._check_inactive(moved, info, usual)

    def _chosen(self, model, only):
        return sorted((info for info in self._listed(model) if re.match(only, info.path)), key=lambda info: info.path)

    def _note(self, model, fault):
        self.wrong.append(f"{fault} in {model.model_dump(exclude_defaults=True, mode='json')}")

    def _is_new(self, info):
        return info.inactive_reason and _kind(info) not in self._confirmed

    def _check_inactive(self, model, info, usual):
        if self._is_new(info) and not info.path.endswith(_RESHUFFLING):
            self._confirmed.add(_kind(info))
            if self._changes(model, info, usual):
                self._note(model, f"{info.path} has an effect, though “{info.inactive_reason}”,")

    def _changes(self, model, info, usual):
        moved = filter(None, (_changed(model, info.path, value) for value in _values(info)))
        sounds = map(self._sound, itertools.islice(moved, 2 if info.inactive_reason else None))
        return any(abs(sound - usual).max() > 1e-4 * abs(usual).max() for sound in sounds)


def _kind(info):
    return re.sub(r"\d+", "", info.path), info.inactive_reason


def _changed(model, path, value):
    """None if that is no change, or if the model refuses it."""
    try:
        is_other = paths.value_at(model, path.split("."), path) != value
        return paths.changed(model, path.split("."), value, path) if is_other else None
    except SynthError:
        return None


def between(info, share):
    """The value at a share of a knob's travel."""
    low, high = info.useful_low, info.useful_high
    if info.curve == "log":
        value = low * (high / low) ** share
    else:
        power = {"linear": 1, "square": 2, "cube": 3}[info.curve]
        ends = np.sign([low, high]) * np.abs([low, high]) ** (1 / power)
        root = ends[0] + share * (ends[1] - ends[0])
        value = np.sign(root) * abs(root) ** power
    return round(value) if info.is_whole else float(value)


def _values(info):
    """A random start of an inactive LFO would only shift the random numbers that the rest of the sound draws."""
    if info.path.endswith("preset"):
        return []
    if info.is_note_value:
        return ["1/32", "1/16"]
    if info.low is None:
        return [choice for choice in info.choices if choice != "random" or not info.inactive_reason]
    values = [between(info, share) for share in (0.62, 0.13, 1, 0)] + [1] * info.is_whole + [None] * info.is_optional
    return list(dict.fromkeys(values))


def drawn(model, chance, given, keys=None):
    """Settings with any choices, switches and groups. Some numbers that are 0 or absent by default have a value."""
    settings = dict(tags_of(model))
    for key, info in parameters_of(model).items():
        if key in settings or (keys is not None and key not in keys) or key in ("preset", "muted", "bypass", "enabled"):
            continue
        if key in given:
            settings[key] = chance.choice(given[key])
        elif info.choices:
            settings[key] = chance.choice(info.choices)
        elif info.models and chance.random() < (0.5 if info.is_optional else 1):
            settings[key] = drawn(info.models[0], chance, given)
        elif info.is_note_value and chance.random() < 0.3:
            settings[key] = "1/32"
        elif info.is_number and not info.default and not info.is_whole and chance.random() < 0.5:
            settings[key] = 0.02 if info.unit == "s" else between(info, 0.55)
    return settings
