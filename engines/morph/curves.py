"""Curves over frequency that the kernel adds to a blend: a shape of the user's, and the way between instruments."""

import itertools
from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np

from dsp.analysis.envelopes import Cepstrum, Formants, Reflection, Table
from dsp.analysis.partials import Partials
from dsp.params import Inactive, Params, Reasons, keys_of, number, setting, within
from dsp.quantum import REFERENCE_RATE
from dsp.scales import AUDIO_HZ, GAIN_DB, PLAIN, SEMITONES, SHARE
from engines.morph.records import CURVE, CURVE_LOW_HZ, CURVE_OCTAVES, CURVE_STEPS, GLIDE_STEPS, OCTAVES_PER_DB
from engines.morph.takes import envelope_db

MorphModel = Literal["partials", "formants", "reflection", "autocorrelation"]

_CURVE_HZ = CURVE_LOW_HZ * 2 ** (np.arange(CURVE_STEPS + 2) * (CURVE_OCTAVES / CURVE_STEPS))
_POLES, _FORMANTS = 16, 4
_DEEPEST_DB = 50  # the depth of an instrument's envelope, so that the poles go to its peaks and not to its slope
_FARTHEST_GLIDE_DB = 18

_Hz = Annotated[float, within(1, 24000, "Frequency", AUDIO_HZ)]
_Bandwidth = Annotated[float, within(1, 24000, "Bandwidth", AUDIO_HZ.over(20, 5000))]
_Decibels = Annotated[float, within(-120, 120, "Gain", GAIN_DB)]


def _list(meaning: str, label: str) -> Any:
    return setting((), meaning, label, baked=True, max_length=64)


def _curves(levels_db: np.ndarray) -> np.ndarray:
    curves = np.zeros(len(levels_db), CURVE)
    curves["levels"] = levels_db * OCTAVES_PER_DB
    return curves


class Shape(Params):
    """A spectral envelope that weights the partials, in any of four models. Several add up. The level stays."""

    formants: tuple[tuple[_Hz, _Bandwidth, _Decibels], ...] = _list(
        "Peaks, as [centre in Hz, bandwidth in Hz, gain in dB].", "Formants"
    )
    points: tuple[tuple[_Hz, _Decibels], ...] = _list("Pairs of [Hz, dB], joined by straight lines.", "Points")
    reflection: tuple[Annotated[float, within(-0.999, 0.999, "Coefficient")], ...] = _list(
        "The reflection coefficients of an all-pole filter at 44,100 Hz.", "Reflection"
    )
    cepstrum: tuple[Annotated[float, within(-10, 10, "Coefficient", PLAIN.over(-2, 2))], ...] = _list(
        "Cepstral coefficients from c1, at 44,100 Hz.", "Cepstrum"
    )
    amount: float = number(
        1, -2, 2, "Multiplies its decibels: 0 is flat, and below 0 peaks become dips.", "Amount", SHARE
    )
    shift_semitones: float = number(0, -48, 48, "Moves it up.", "Shift", SEMITONES)

    def inactive(self) -> Reasons:
        if not any(self.recipe()):
            yield Inactive("amount shift_semitones", "Needs formants, points or coefficients")
        elif self.amount == 0:
            yield Inactive(keys_of(Shape, but="amount"), "Needs some amount")

    def recipe(self) -> tuple[Any, ...]:
        return self.formants, self.points, self.reflection, self.cepstrum

    def curve(self) -> np.ndarray:
        """One CURVE record."""
        places = _CURVE_HZ / (REFERENCE_RATE / 2)
        levels_db = Cepstrum(np.array([0, *self.cepstrum])).levels_db(places)
        levels_db += Reflection(np.array(self.reflection), np.zeros(1)).levels_db(places)
        if self.formants:
            levels_db += Formants(*np.array(self.formants, float).T).levels_db(_CURVE_HZ)
        if self.points:
            hz, gains_db = np.array(sorted(self.points)).T
            levels_db += np.interp(np.log(_CURVE_HZ), np.log(hz), gains_db)
        return _curves(levels_db[None])


def _heard(hz: np.ndarray) -> np.ndarray:
    """Places from 0 to 1 on the mel scale, which spends the poles where the ear resolves formants."""
    return np.log1p(hz / 700) / np.log1p(_CURVE_HZ[-1] / 700)


def _mean_envelope(recordings: Sequence[Partials]) -> Table:
    tables = [
        Table.through(_heard(each.pitch_hz * np.sort(each.ratios)), envelope_db(each.spectrum_db(), "table"))
        for each in recordings
    ]
    values_db = np.mean([table.values_db for table in tables], axis=0)
    return Table(np.maximum(values_db - values_db.max(), -_DEEPEST_DB))


def _modelled(envelope: Table, model: MorphModel) -> Any:
    lags = envelope.autocorrelation(_POLES)
    if model == "autocorrelation":
        return lags
    return lags.reflection() if model == "reflection" else lags.reflection().all_pole().formants(_FORMANTS)


def glide_curves(instruments: Sequence[Sequence[Partials]], model: MorphModel) -> np.ndarray:
    """How the envelope's way from each instrument to the next, in a model's own terms, departs from a fade in dB.

    There are GLIDE_STEPS curves for each pair, and one to end on. At an instrument they are flat.
    """
    if model == "partials":
        return np.zeros(0, CURVE)
    places, departures_db = _heard(_CURVE_HZ), []
    for first, second in itertools.pairwise(_modelled(_mean_envelope(each), model) for each in instruments):
        for share in np.arange(GLIDE_STEPS) / GLIDE_STEPS:
            fade_db = (1 - share) * first.levels_db(places) + share * second.levels_db(places)
            departures_db.append(first.towards(second, share).levels_db(places) - fade_db)
    return _curves(np.clip([*departures_db, 0 * places], -_FARTHEST_GLIDE_DB, _FARTHEST_GLIDE_DB))
