"""Models of a spectral envelope, and the conversions between them.

After Verfaille, Boissinot, Depalle and Wanderley, "Ssynth: a Real Time Additive Synthesizer With Flexible Control".

    Autocorrelation <=> Reflection <=> AllPole <=> Cepstrum       exact
    Table -> Autocorrelation, Cepstrum;  AllPole -> Formants      approximate
    any model -> Table;  points -> Table, Cepstrum (discrete)     by sampling and by fitting

Frequencies are places from 0 to 1, which is half the sample rate of the filter that a model stands for. The last axis
of an array runs over the coefficients, and any before it over envelopes, so that a note's frames convert at once.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

_TABLE_POINTS = 513
_DEEPEST_DB = 80  # a table is floored this far below its peak: an all-pole fit to a deeper table is ill-conditioned
_DB_PER_NEPER = 20 / np.log(10)


@dataclass(frozen=True, eq=False)
class SpectralEnvelope:
    def levels_db(self, places: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def table(self, points: int = _TABLE_POINTS) -> "Table":
        return Table(self.levels_db(np.linspace(0, 1, points)))

    def towards(self, other: Self, share: float) -> Self:
        """Part of the way to another of the same size, coefficient by coefficient. Each model takes its own way."""
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        return type(self)(*(mine + share * (theirs - mine) for mine, theirs in pairs))


def _joined(points: np.ndarray, values: np.ndarray, places: np.ndarray) -> np.ndarray:
    """`np.interp` along the last axis."""
    positions = np.interp(places, points, np.arange(len(points)))
    below = positions.astype(int)
    above = np.minimum(below + 1, len(points) - 1)
    return values[..., below] + (values[..., above] - values[..., below]) * (positions - below)


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.sum(first * second, axis=-1, keepdims=True)


def _stepped_up(coefficients: np.ndarray, reflection: np.ndarray) -> np.ndarray:
    """The predictor of the next order."""
    return np.concatenate([coefficients + reflection * coefficients[..., ::-1], reflection], axis=-1)


@dataclass(frozen=True, eq=False)
class Table(SpectralEnvelope):
    """Levels at evenly spaced places, joined by straight lines."""

    values_db: np.ndarray

    @classmethod
    def through(cls, places: np.ndarray, levels_db: np.ndarray, points: int = _TABLE_POINTS) -> Self:
        return cls(_joined(places, levels_db, np.linspace(0, 1, points)))

    def levels_db(self, places: np.ndarray) -> np.ndarray:
        return _joined(np.linspace(0, 1, self.values_db.shape[-1]), self.values_db, places)

    def autocorrelation(self, order: int) -> "Autocorrelation":
        values_db = np.maximum(self.values_db, self.values_db.max(axis=-1, keepdims=True) - _DEEPEST_DB)
        return Autocorrelation(np.fft.irfft(10 ** (values_db / 10))[..., : order + 1])

    def cepstrum(self, order: int) -> "Cepstrum":
        coefficients = np.fft.irfft(self.values_db / _DB_PER_NEPER)[..., : order + 1]
        coefficients[..., 1:] *= 2
        return Cepstrum(coefficients)


@dataclass(frozen=True, eq=False)
class Autocorrelation(SpectralEnvelope):
    """The autocorrelation of the all-pole filter's impulse response, from lag 0. Blending two adds their powers."""

    lags: np.ndarray

    def levels_db(self, places: np.ndarray) -> np.ndarray:
        return self.reflection().levels_db(places)

    def reflection(self) -> "Reflection":
        """The reflection coefficients, by Levinson and Durbin's recursion."""
        reflections = np.zeros_like(self.lags[..., 1:])
        predictor, error = reflections[..., :0], self.lags[..., :1]
        for order in range(reflections.shape[-1]):
            reflection = -(self.lags[..., order + 1, None] + _dot(predictor, self.lags[..., order:0:-1])) / error
            reflections[..., order, None] = reflection
            predictor, error = _stepped_up(predictor, reflection), error * (1 - reflection**2)
        return Reflection(reflections, 10 * np.log10(error))


@dataclass(frozen=True, eq=False)
class Reflection(SpectralEnvelope):
    """The junctions of a tube. It is stable while each lies between -1 and 1, and so is any blend of two."""

    coefficients: np.ndarray
    gain_db: np.ndarray  # its last axis has length 1

    def levels_db(self, places: np.ndarray) -> np.ndarray:
        return self.all_pole().levels_db(places)

    def all_pole(self) -> "AllPole":
        predictor = self.coefficients[..., :0]
        for order in range(self.coefficients.shape[-1]):
            predictor = _stepped_up(predictor, self.coefficients[..., order, None])
        return AllPole(predictor, self.gain_db)

    def autocorrelation(self) -> Autocorrelation:
        lags = error = 10 ** (self.gain_db / 10) / np.prod(1 - self.coefficients**2, axis=-1, keepdims=True)
        predictor = self.coefficients[..., :0]
        for order in range(self.coefficients.shape[-1]):
            reflection = self.coefficients[..., order, None]
            lags = np.concatenate([lags, -reflection * error - _dot(predictor, lags[..., :0:-1])], axis=-1)
            predictor, error = _stepped_up(predictor, reflection), error * (1 - reflection**2)
        return Autocorrelation(lags)


@dataclass(frozen=True, eq=False)
class AllPole(SpectralEnvelope):
    """The filter gain / (1 + a1 / z + a2 / z^2 + ...)."""

    coefficients: np.ndarray  # the denominator's coefficients, from a1
    gain_db: np.ndarray  # its last axis has length 1

    def levels_db(self, places: np.ndarray) -> np.ndarray:
        delays = np.exp(-1j * np.pi * np.outer(np.arange(1, self.coefficients.shape[-1] + 1), places))
        return self.gain_db - 20 * np.log10(np.abs(1 + self.coefficients @ delays) + 1e-15)

    def reflection(self) -> Reflection:
        reflections, predictor = np.zeros_like(self.coefficients), self.coefficients
        for order in reversed(range(reflections.shape[-1])):
            reflection = reflections[..., order, None] = predictor[..., -1:]
            predictor = predictor[..., :-1]
            predictor = (predictor - reflection * predictor[..., ::-1]) / (1 - reflection**2)
        return Reflection(reflections, self.gain_db)

    def cepstrum(self, order: int) -> "Cepstrum":
        """The first terms of an endless series. As many as the filter has poles give the filter back."""
        predictor = np.zeros((*self.coefficients.shape[:-1], max(order, self.coefficients.shape[-1])))
        predictor[..., : self.coefficients.shape[-1]] = self.coefficients
        terms = np.zeros_like(predictor[..., :order])
        for index in range(order):
            terms[..., index, None] = -predictor[..., index, None] - _carried(terms, predictor, index)
        return Cepstrum(np.concatenate([self.gain_db / _DB_PER_NEPER, terms], axis=-1))

    def formants(self, count: int) -> "Formants":
        """A single envelope's clearest resonances in rising order, repeated if it has too few."""
        poles = np.roots([1, *self.coefficients])
        poles = poles[poles.imag >= 0]
        centres, widths = np.abs(np.angle(poles)) / np.pi, -2 * np.log(np.abs(poles) + 1e-9) / np.pi
        gains_db = self.levels_db(centres)
        # A wide pole on a formant's flank is loud too, but only shapes the slope.
        strongest = np.resize(np.lexsort((20 * np.log10(widths) - gains_db, poles.imag == 0)), count)
        chosen = strongest[np.argsort(centres[strongest])]
        return Formants(centres[chosen], widths[chosen], gains_db[chosen])


def _carried(terms: np.ndarray, predictor: np.ndarray, index: int) -> np.ndarray:
    """What the earlier terms give to the recursion that links a cepstrum with a predictor."""
    return _dot(terms[..., :index] * np.arange(1, index + 1) / (index + 1), predictor[..., :index][..., ::-1])


@dataclass(frozen=True, eq=False)
class Cepstrum(SpectralEnvelope):
    """The natural logarithm of the gain as a sum of cosines: c0 + c1 cos(pi x) + c2 cos(2 pi x) + ..."""

    coefficients: np.ndarray

    @classmethod
    def discrete(cls, places: np.ndarray, levels_db: np.ndarray, order: int, smoothing: float = 1e-4) -> Self:
        """Galas and Rodet's fit to the partials alone. `smoothing` penalises slopes, so that it is calm between."""
        cosines = np.cos(np.pi * np.outer(places, np.arange(order + 1)))
        penalty = smoothing * np.diag(np.arange(order + 1.0) ** 2)
        return cls(levels_db / _DB_PER_NEPER @ np.linalg.solve(cosines.T @ cosines + penalty, cosines.T).T)

    def levels_db(self, places: np.ndarray) -> np.ndarray:
        cosines = np.cos(np.pi * np.outer(np.arange(self.coefficients.shape[-1]), places))
        return _DB_PER_NEPER * self.coefficients @ cosines

    def all_pole(self, order: int) -> AllPole:
        """`order` is at most its own."""
        terms = self.coefficients[..., 1:]
        predictor = np.zeros_like(terms[..., :order])
        for index in range(order):
            predictor[..., index, None] = -terms[..., index, None] - _carried(terms, predictor, index)
        return AllPole(predictor, self.coefficients[..., :1] * _DB_PER_NEPER)


@dataclass(frozen=True, eq=False)
class Formants(SpectralEnvelope):
    """Resonances side by side, whose powers add. In a blend of two, each glides to its partner."""

    centres: np.ndarray
    widths: np.ndarray  # the widths between the -3 dB points
    gains_db: np.ndarray

    def levels_db(self, places: np.ndarray) -> np.ndarray:
        distances = 2 * (places - self.centres[..., None]) / self.widths[..., None]
        return 10 * np.log10(np.sum(10 ** (self.gains_db[..., None] / 10) / (1 + distances**2), axis=-2))
