"""What the engines start from: harmonics, waveforms, bands and profiles, and the curve of a waveshaper."""

import math
from collections.abc import Sequence

import numpy as np

from dsp.native.records import SPAN
from dsp.native.setup import Setup
from dsp.oscillator.cycle import TOP_HARMONIC, normalised
from dsp.oscillator.oscillator import Waveform
from dsp.oscillator.wavetable import harmonic_levels, pack_wave, wavetable
from dsp.quantum import REFERENCE_RATE
from dsp.waveshapers import Shaper, shape_samples
from engines.pad.loop import span_of
from engines.pad.tables import Tabled
from engines.sub.model import MOST_HARMONICS, SubLayer
from synth.pictures.picture import (
    MIDDLE_C_HZ,
    Data,
    axis,
    bars,
    curve,
    decibels,
    frequency_axis,
    handle,
    link_to,
    peaks_over,
    picture,
)
from synth.pictures.probes import BIN, NOTE, sum_bands

_CYCLE_POINTS = 512
_LARGEST_TABLE = 131072  # a finer spectrum would look the same


def _harmonics(levels: Sequence[float], most: int, result: np.ndarray | None = None) -> Data:
    """There are always some empty bars to draw in, up to `most`."""
    count = min(max(32, 16 * math.ceil((len(levels) + 1) / 16)), most)
    numbers, peak = range(1, count + 1), max(1, *map(abs, levels))
    x, y = axis("Harmonic", "", 0.5, count + 0.5), axis("Level", "", -peak if min(levels) < 0 else 0, peak)
    curves = [] if result is None else [curve("Result", numbers, normalised(result)[:count] * peak, "guide")]
    padded = [*levels, *[0.0] * (count - len(levels))]
    return picture("harmonics", "Harmonics", x, y, curves, bars=bars("harmonics", numbers, padded))


def waveform_pictures(waveform: Waveform, sample_rate: int) -> list[Data]:
    is_borrowed = any(getattr(waveform, name, None) is not None for name in ("waveform_of", "from_voice"))
    if is_borrowed or not waveform.is_pitched:
        return []
    harmonic_count = int(min(sample_rate, REFERENCE_RATE) / 2 / MIDDLE_C_HZ)
    cycle = wavetable(pack_wave(waveform, None, Setup(sample_rate)), MIDDLE_C_HZ, harmonic_count)
    cycle = cycle[:: max(len(cycle) // _CYCLE_POINTS, 1)]
    reach = 1.1 * max(float(abs(cycle).max()), 1)
    shape = curve("Cycle", np.linspace(0, 1, len(cycle)), cycle, "line")
    return [
        _harmonics(waveform.harmonics, TOP_HARMONIC, harmonic_levels(waveform, MIDDLE_C_HZ)),
        picture("waveform", "Waveform", axis("Phase", "cycles", 0, 1), axis("Level", "", -reach, reach), [shape]),
    ]


def _spectrum(hz: np.ndarray, powers: np.ndarray, sample_rate: int) -> Data:
    levels = curve("Spectrum", hz, decibels(normalised(powers, floor=1e-30)))
    x = frequency_axis(sample_rate) | {"low": 100.0}
    return picture("spectrum", "Spectrum of middle C", x, axis("Level", "dB", -72, 3), [levels])


def pad_pictures(layer: Tabled, sample_rate: int) -> list[Data]:
    size = min(layer.tables.size, _LARGEST_TABLE)
    powers = layer.powers(MIDDLE_C_HZ, size, min(sample_rate, REFERENCE_RATE) / 2)
    hz, powers = peaks_over(powers, REFERENCE_RATE / size, frequency_axis(sample_rate), count=1200)
    spectrum = _spectrum(hz, powers, sample_rate)
    return [_profile(layer), spectrum] if layer.mode == "bands" else [spectrum]


def _profile(layer: Tabled) -> Data:
    levels, span = layer.profile.levels(), (2 ** (layer.bandwidth_cents / 1200) - 1) * layer.profile.reach
    ratios = 1 + span * ((np.arange(len(levels)) + 0.5) / len(levels) - 0.5)
    shape = curve("Profile", 1200 * np.log2(ratios[ratios > 0]), levels[ratios > 0])
    reach_cents = 25 * 2 ** math.ceil(math.log2(max(shape["x"][-1], 0.6 * layer.bandwidth_cents, 25) / 25))
    x, y = axis("From the fundamental", "cents", -reach_cents, reach_cents), axis("Level", "", 0, 1.05)
    width = handle("Bandwidth", link_to(layer, "bandwidth_cents", scale=2), 1 / math.e)
    across = curve("Bandwidth", [-width["x"], width["x"]], [width["y"]] * 2, "guide")  # the handle is one end of it
    return picture("profile", "Profile", x, y, [shape, across], handles=[width])


def sub_pictures(layer: SubLayer, sample_rate: int) -> list[Data]:
    # The lower bands get points of their own, since they may be narrower than the steps between the others.
    centres_hz = (layer.overtones.ratios(len(layer.harmonics)) * MIDDLE_C_HZ)[np.flatnonzero(layer.harmonics)]
    flanks = 2 ** (layer.bandwidth_cents / 1200 * np.array([-2, -1, -0.5, 0.5, 1, 2]))
    top_hz = min(20000, 0.499 * sample_rate)
    hz = np.unique([*np.geomspace(100, top_hz, 500), *centres_hz, *np.outer(centres_hz[:24], flanks).ravel()])
    hz = hz[(hz >= 100) & (hz <= top_hz)]

    setup, bins, angles = Setup(sample_rate), np.zeros(len(hz), BIN), hz * (2 * np.pi / sample_rate)
    bins["cosine"], bins["sine"] = np.cos(angles), np.sin(angles)
    sum_bands(layer.patch(setup), np.array((MIDDLE_C_HZ,), NOTE), np.array(span_of(bins), SPAN))
    powers = bins["real"] ** 2 + bins["imaginary"] ** 2 if layer.shared_noise else bins["power"]
    return [_harmonics(layer.harmonics, MOST_HARMONICS), _spectrum(hz, powers, sample_rate)]


def shaper_pictures(shaper: Shaper, sample_rate: int) -> list[Data]:
    inputs = np.linspace(-1, 1, _CYCLE_POINTS + 1)
    outputs = shape_samples(shaper, inputs)
    reach = 1.1 * max(float(abs(outputs).max()), 1)
    curves = [curve("Curve", inputs, outputs, "line"), curve("Unchanged", [-1, 1], [-1, 1], "guide")]
    return [picture("curve", "Waveshaper", axis("Input", "", -1, 1), axis("Output", "", -reach, reach), curves)]
