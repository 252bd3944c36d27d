"""Pictures of any engine, from a note that it plays: so a new engine is drawn with no code here."""

from collections import deque
from collections.abc import Hashable
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from dsp.lanes import LANES
from dsp.native.setup import Setup, aligned_zeros
from dsp.quantum import QUANTUM
from engines.common.layer import Layer
from engines.common.layer_kernel import BUS, LAYER_BLOCK, layer_patch, layer_state, play_layer
from engines.common.note import NOTE
from engines.common.shaping import Shaped
from engines.common.source import BATCH, LAYER_RMS
from synth.errors import SynthError
from synth.pictures.picture import MIDDLE_C_HZ, Data, axis, curve, decibels, frequency_axis, peaks_over, picture

_LENGTH_S = 1.5
_WINDOW_S = 0.15
_LATER_S = 1.0
_LEVEL_QUANTA = 8  # two cycles or more at the usual rates

_tables: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
_recent_setups: deque[Setup] = deque(maxlen=4)  # they keep their tables, so that a drag reads no file again


def _source_alone(layer: Layer) -> Layer:
    fields = type(layer).model_fields
    return layer.model_copy(update={name: fields[name].default for name in Shaped.model_fields})


def _middle_c(layer: Layer, sample_rate: int) -> np.ndarray:
    """(quanta, frames) of the left channel, against the engines' common level."""
    setup = Setup(sample_rate, tables=_tables)
    try:
        patch, state = layer_patch(layer, setup, 0), layer_state(layer, setup)
    except ValueError as error:
        raise SynthError(str(error)) from error
    _recent_setups.append(setup)
    notes, bus, block = aligned_zeros(LANES, NOTE), aligned_zeros(1, BUS), aligned_zeros(1, LAYER_BLOCK)
    for name, value in {"layers": 1, "hz": MIDDLE_C_HZ, "velocity": 1, "fade": 1, "is_new": True}.items():
        notes[name][0] = value
    block["notes"], block["layer_bit"] = setup.span(notes), 1
    block["bus"], block["batch"] = setup.address(bus), setup.zeros(1, BATCH)[0]

    audio = np.zeros((round(_LENGTH_S * sample_rate / QUANTUM), QUANTUM))
    play, addresses = play_layer.function_pointer(), [each.ctypes.data for each in (patch, state, block)]
    left, is_new = bus["audio"][0, 0], notes["is_new"]
    for quantum in audio:
        play(*addresses)
        quantum[:], left[:], is_new[0] = left, 0, False
    return audio / LAYER_RMS


def _spectrum(label: str, audio: np.ndarray, sample_rate: int, style: str) -> Data:
    """A steady partial stands at its RMS level."""
    window = np.blackman(round(_WINDOW_S * sample_rate))
    size = 2 * len(window)
    powers = 2 * abs(np.fft.rfft(audio[: len(window)] * window, size) / window.sum()) ** 2
    hz, powers = peaks_over(powers, sample_rate / size, frequency_axis(sample_rate), count=1000)
    return curve(label, hz, decibels(powers), style)


def layer_pictures(layer: Layer, sample_rate: int) -> list[Data]:
    quanta = _middle_c(_source_alone(layer), sample_rate)
    audio = quanta.ravel()
    spectra = [
        _spectrum("At the start", audio, sample_rate, "fill"),
        _spectrum("After a second", audio[round(_LATER_S * sample_rate) :], sample_rate, "guide"),
    ]
    powers = np.convolve((quanta**2).mean(axis=1), np.hanning(2 * _LEVEL_QUANTA + 1) / _LEVEL_QUANTA)
    powers = powers[_LEVEL_QUANTA : len(quanta) : _LEVEL_QUANTA // 2]
    level = curve("Level", np.arange(len(powers)) * (_LEVEL_QUANTA // 2 * QUANTUM / sample_rate), decibels(powers))
    x = frequency_axis(sample_rate) | {"low": 100.0}
    return [
        picture("partials", "Spectrum of middle C", x, axis("Level", "dB", -72, 3), spectra),
        picture("course", "Level of middle C", axis("Time", "s", 0, _LENGTH_S), axis("Level", "dB", -48, 9), [level]),
    ]
