"""The set of tables across the keyboard: their pitches, how high their partials may reach, and their samples."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from dsp.native.records import FLOAT
from dsp.native.setup import aligned_zeros, span_of
from dsp.params import Params, number, setting
from dsp.quantum import REFERENCE_RATE
from dsp.scales import AUDIO_HZ, PLAIN
from engines.common.source import SOURCE_RMS
from engines.pad.loop import clean_size, fill_loop
from engines.pad.playback import GUARD, MARGIN, TABLE
from engines.pad.spectrum import Spectrum

MOST_TABLE_BYTES = 256 << 20  # the limit for one layer

_HEARING_HZ = 20000  # what folds back may land above this
_TOP_HZ = 0.49999 * REFERENCE_RATE
_EXTRA_STEP = 2**0.5  # the pitch ratio between the tables that anti-aliasing adds above the highest


class Tables(Params):
    """A note plays the table whose pitch is nearest to its own."""

    size: Literal[16384, 32768, 65536, 131072, 262144, 524288, 1048576] = setting(
        131072, "The length of each loop, in samples at 44,100 Hz. Longer ones repeat less often.", "Size"
    )
    count: int = number(17, 1, 128, "How many there are, evenly spaced in pitch.", "Count", PLAIN.over(1, 64))
    lowest_hz: float = number(32.7032, 1, 20000, "The pitch of the lowest.", "Lowest pitch", AUDIO_HZ)
    highest_hz: float = number(
        8372.02, 1, 20000, "The pitch of the highest. A single table lies halfway.", "Highest pitch", AUDIO_HZ
    )

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.lowest_hz > self.highest_hz:
            raise ValueError(f"lowest_hz ({self.lowest_hz:g}) must not be above highest_hz ({self.highest_hz:g})")
        return self

    def pitches_hz(self) -> np.ndarray:
        places = np.linspace(0, 1, self.count) if self.count > 1 else np.array([0.5])
        return self.lowest_hz * (self.highest_hz / self.lowest_hz) ** places


class Zone(NamedTuple):
    """One table's pitch, and the pitches that it plays."""

    base_hz: float
    low_hz: float
    high_hz: float


@dataclass(frozen=True)
class TableSet:
    records: np.ndarray  # TABLE records
    loops: list[np.ndarray]  # what they point to


class Tabled(Spectrum):
    """A spectrum, and how it is made into tables."""

    tables: Tables = setting(Tables.model_construct(), "The loops that notes play.", "Tables", baked=True)
    interpolation: Literal["linear", "cubic"] = setting(
        "cubic", "Linear is cheaper, a little duller, and less clean.", "Interpolation"
    )
    antialias: bool = setting(
        True,
        "Leaves out what would fold back, oversamples bright tables, and changes table as the pitch moves.",
        "Antialias",
    )

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        if self.table_bytes() > MOST_TABLE_BYTES:
            raise ValueError(
                f"its tables could take {self.table_bytes() >> 20} MB, but the limit is {MOST_TABLE_BYTES >> 20} MB: "
                "lower tables.size or tables.count"
            )
        return self

    def table_bytes(self) -> int:
        """The most memory that its tables can take."""
        return len(self._pitches_hz()) * self._largest_size() * FLOAT.itemsize

    def loops(self, seed: int = 0) -> Iterator[tuple[float, np.ndarray]]:
        """Each table's pitch in Hz and its samples at 44,100 Hz, with an RMS of 1. Silent ones are left out."""
        for zone, zone_seed in self._zones(seed):
            powers = self._powers(zone, REFERENCE_RATE)
            if powers.any():
                samples = np.empty(self.tables.size, FLOAT)
                fill_loop(samples, powers, zone_seed)
                yield zone.base_hz, samples

    def table_set(self, sample_rate: int, seed: int) -> TableSet:
        is_cubic = self.interpolation == "cubic"
        records, loops = [], []
        for zone, zone_seed in self._zones(seed):
            powers = self._powers(zone, sample_rate)
            size = clean_size(powers, 4 if is_cubic else 2, self._largest_size())
            loop = aligned_zeros(size + GUARD, FLOAT)
            fill_loop(loop[:size], powers * SOURCE_RMS**2, zone_seed, is_for_spline=is_cubic)
            loop[size:] = loop[:GUARD]
            step_per_hz = size / self.tables.size * REFERENCE_RATE / sample_rate / zone.base_hz
            records.append((span_of(loop), step_per_hz, zone.low_hz, zone.high_hz))
            loops.append(loop)
        return TableSet(np.array(records, TABLE), loops)

    def _largest_size(self) -> int:
        return self.tables.size * (2 if self.antialias else 1)

    def _pitches_hz(self) -> list[float]:
        pitches_hz = self.tables.pitches_hz().tolist()
        while self.antialias and pitches_hz[-1] < _TOP_HZ:  # the last is silent, for pitches beyond hearing
            pitches_hz.append(pitches_hz[-1] * _EXTRA_STEP)
        return pitches_hz

    def _zones(self, seed: int) -> Iterator[tuple[Zone, int]]:
        pitches_hz = np.array(self._pitches_hz())
        borders_hz = [0, *np.sqrt(pitches_hz[:-1] * pitches_hz[1:]), np.inf]
        if self.exact_levels:  # an even bin keeps the narrowest harmonic in tune, and in phase in both channels
            two_bins_hz = 2 * REFERENCE_RATE / self.tables.size
            pitches_hz = np.maximum(np.round(pitches_hz / two_bins_hz), 1) * two_bins_hz
        seeds = np.random.default_rng(seed).integers(2**63, size=len(pitches_hz)).tolist()
        return zip(map(Zone, pitches_hz.tolist(), borders_hz, borders_hz[1:]), seeds, strict=True)

    def _ceiling_hz(self, zone: Zone, sample_rate: int) -> float:
        """The highest frequency that a table may hold."""
        if not self.antialias:
            return min(sample_rate / 2, _TOP_HZ)
        fastest = MARGIN * zone.high_hz / zone.base_hz
        return min(max(sample_rate / 2, sample_rate - _HEARING_HZ) / fastest, _TOP_HZ)

    def _powers(self, zone: Zone, sample_rate: int) -> np.ndarray:
        """The bins' powers.

        They add up to 1, less what a rate under 44,100 Hz cannot hold: the rest is no louder for that.
        """
        size = self.tables.size
        powers = self.powers(zone.base_hz, size, self._ceiling_hz(zone, max(sample_rate, REFERENCE_RATE)))
        powers /= max(powers.sum(), 1e-30)
        powers[int(self._ceiling_hz(zone, sample_rate) * size / REFERENCE_RATE) + 1 :] = 0
        return powers
