"""The responses of a note's filter and of an equaliser, measured by an impulse through their kernels."""

import math

import numpy as np

from dsp.filters.block import FILTER_BLOCK
from dsp.filters.filter import BOOSTING, Filter
from dsp.native.kernel import Kernel
from dsp.native.records import FLOAT, SPAN
from dsp.native.setup import Setup, aligned_zeros
from dsp.quantum import QUANTUM
from effects.common.bands import MOST_BANDS, Band, TonedEffect
from effects.effect import EFFECT_BLOCK
from effects.eq import Eq
from engines.pad.loop import span_of
from synth.pictures.picture import (
    Action,
    Data,
    Position,
    axis,
    curve,
    decibels,
    dragged,
    frequency_axis,
    handle,
    link_to,
    peaks_over,
    picture,
)
from synth.pictures.probes import ROW, UNIT, run_unit

_IMPULSE = 1e-3  # too faint to saturate a circuit
_RING_S = 1.0  # to the nearest power of two in frames; what rings for longer is drawn a little too low
_SINGING_Q = 90  # not far above it, a ladder or a comb sings by itself and so has no response


def _run(kernel: Kernel, patch: np.ndarray, state: np.ndarray, block: np.ndarray, signal: np.ndarray) -> None:
    unit = np.array((kernel.address, patch.ctypes.data, state.ctypes.data, block.ctypes.data), UNIT)
    run_unit(unit, np.array(((block["audio"].ctypes.data, QUANTUM),), ROW), np.array(span_of(signal), SPAN))


def _impulse(sample_rate: int) -> np.ndarray:
    signal = np.zeros(1 << round(math.log2(_RING_S * sample_rate)), FLOAT)
    signal[0] = _IMPULSE
    return signal


def _response(ring: np.ndarray, sample_rate: int) -> Data:
    fade = len(ring) // 4  # a ring that is cut off would ripple
    ring[-fade:] *= np.linspace(1, 0, fade, dtype=FLOAT)
    gains = abs(np.fft.rfft(ring.astype(float))) / _IMPULSE
    hz, gains = peaks_over(gains, sample_rate / len(ring), frequency_axis(sample_rate))
    return curve("Response", hz, decibels(gains**2))


def _filter_response(model: Filter, sample_rate: int) -> Data:
    setup, block, ring = Setup(sample_rate), aligned_zeros(1, FILTER_BLOCK), _impulse(sample_rate)
    patch, state = model.model_copy(update={"glide_from_hz": 0}).patch(setup), model.states(setup, 1)
    can_sing = model.type.startswith(("ladder", "comb"))
    block["cutoff_hz"], block["q"] = model.cutoff_hz, min(model.q, _SINGING_Q) if can_sing else model.q
    for is_starting, stretch in (True, ring[:QUANTUM]), (False, ring[QUANTUM:]):
        block["starting"] = is_starting
        _run(model.kernel(), patch, state, block, stretch)
    return _response(ring, sample_rate)


def _eq_response(eq: Eq, sample_rate: int) -> Data:
    setup, ring = Setup(sample_rate), _impulse(sample_rate)
    _run(Eq.kernel, eq.patch(setup), eq.state(setup), aligned_zeros(1, EFFECT_BLOCK), ring)
    return _response(ring, sample_rate)


def _gain_axis(low_db: float, high_db: float, levels_db: list[float]) -> Data:
    """An axis that grows in steps, to hold `levels_db` with some room to drag."""
    low_db = min(low_db, 12 * math.floor((min(levels_db, default=0) - 3) / 12))
    return axis("Gain", "dB", low_db, max(high_db, 12 * math.ceil((max(levels_db, default=0) + 3) / 12)))


def filter_pictures(model: Filter, sample_rate: int) -> list[Data]:
    response = _filter_response(model, sample_rate)
    height: Data | float
    if model.type in BOOSTING:
        height = link_to(model, "gain_db")
    elif model.type.endswith("1pole"):  # it has no resonance
        height = model.gain_db - 3
    else:  # where a low-pass's curve passes its cutoff
        height = link_to(model, "q", scale=1 / 20, offset=-model.gain_db / 20, exponential=True)
    grip = handle(
        "Vowel" if model.type == "formant" else "Cutoff", link_to(model, "cutoff_hz"), height, link_to(model, "q")
    )
    y = _gain_axis(-48, 24, [grip["y"], max(response["y"])])
    return [picture("response", "Filter", frequency_axis(sample_rate), y, [response], handles=[grip])]


def _band_handle(band: Band, index: int) -> Data:
    prefix = f"bands.{index}."
    height: Data | float = 0
    if band.type in BOOSTING:
        height = link_to(band, "gain_db", prefix)
    elif band.type in ("lowpass", "highpass"):
        height = link_to(band, "q", prefix, scale=1 / (20 * band.stages), exponential=True)
    label = f"{band.type.replace('_', ' ').capitalize()} {index + 1}"
    return handle(label, link_to(band, "frequency_hz", prefix), height, link_to(band, "q", prefix), f"remove.{index}")


def eq_pictures(eq: Eq, sample_rate: int) -> list[Data]:
    response = _eq_response(eq, sample_rate)
    handles = [_band_handle(band, index) for index, band in enumerate(eq.bands) if band.enabled]
    x, y = frequency_axis(sample_rate), _gain_axis(-24, 24, [max(response["y"]), *(each["y"] for each in handles)])
    return [picture("response", "Equaliser", x, y, [response], handles=handles, actions=eq_actions(eq))]


def eq_actions(eq: Eq) -> dict[str, Action]:
    bands = [band.model_dump() for band in eq.bands]

    def inserted(at: Position) -> Data:
        hz, gain_db = dragged(link_to(Band(), "frequency_hz"), at[0]), dragged(link_to(Band(), "gain_db"), at[1])
        return {"bands": [*bands, {"type": "peak", "frequency_hz": round(hz), "gain_db": round(gain_db, 1)}]}

    def removal(index: int) -> Action:
        return Action("", lambda _: {"bands": bands[:index] + bands[index + 1 :]})

    actions = {f"remove.{index}": removal(index) for index in range(len(bands))}
    return actions | ({"insert": Action("", inserted)} if len(bands) < MOST_BANDS else {})


def tone_pictures(effect: TonedEffect, sample_rate: int) -> list[Data]:
    response = _eq_response(Eq(bands=tuple(effect.tone())), sample_rate)
    height = link_to(effect, "tone_q", scale=1 / 20, exponential=True)
    names = {"highpass_hz": "High-pass", "lowpass_hz": "Low-pass"}
    handles = [handle(label, link_to(effect, name), height) for name, label in names.items() if getattr(effect, name)]
    y = _gain_axis(-36, 12, [max(response["y"])])
    return [picture("tone", "Tone", frequency_axis(sample_rate), y, [response], handles=handles)] if handles else []
