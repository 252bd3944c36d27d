"""One analysed note as the kernel reads it: at the common level, split into envelope and detail, with its loop made."""

from typing import Literal, NamedTuple

import numpy as np

from dsp.analysis.envelopes import Cepstrum, Table
from dsp.analysis.partials import MOST_PARTIALS, Partials, frame_at, frame_times_s, power_sum_db, stiff_ratios
from dsp.analysis.stages import attack_s
from dsp.lanes import LANES
from dsp.native.records import FLOAT
from dsp.native.setup import span_of
from engines.morph.records import MOMENT, OCTAVES_PER_DB, ROWS, TAKE

EnvelopeModel = Literal["table", "discrete_cepstrum", "cepstrum", "all_pole"]

_GAP_DB = 3  # a partial this far under both its neighbours is weak by itself, not by the envelope
_CROSSFADE_S = 0.5
_FADE_DB_PER_S = (4, 60)  # the slowest and the quickest, after a recording's end


class Take(NamedTuple):
    record: np.ndarray  # a TAKE
    arrays: tuple[np.ndarray, ...]  # what it points to


def envelope_db(levels_db: np.ndarray, model: EnvelopeModel) -> np.ndarray:
    """The spectral envelope at each partial. It bridges those that are missing."""
    count = levels_db.shape[-1]
    bridged_db = levels_db.copy()
    neighbours_db = np.minimum(levels_db[..., :-2], levels_db[..., 2:])
    bridged_db[..., 1:-1] = np.maximum(levels_db[..., 1:-1], neighbours_db - _GAP_DB)
    places, order = (np.arange(count) + 0.5) / count, max(count // 3, 1)
    match model:
        case "discrete_cepstrum":
            return Cepstrum.discrete(places, bridged_db, order).levels_db(places)
        case "cepstrum":
            return Table.through(places, bridged_db).cepstrum(order).levels_db(places)
        case "all_pole":
            return Table.through(places, bridged_db).autocorrelation(order).levels_db(places)
    return bridged_db


def _looped(frames: np.ndarray, start: int, end: int) -> np.ndarray:
    """Returns the frames up to `end`.

    The last frames fade into those before `start`, so that the jump back changes nothing.
    """
    times_s = frame_times_s(end + 1)
    loop_s = times_s[end] - times_s[start]
    crossfade_s = max(min(_CROSSFADE_S, loop_s / 2, times_s[start] / 2), 1e-6)
    frames, looped = frames[: end + 1], frames[: end + 1].copy()
    for frame in np.flatnonzero(times_s > times_s[end] - crossfade_s):
        share = np.cos(np.pi / 2 * (times_s[end] - times_s[frame]) / crossfade_s) ** 2
        looped[frame] += share * (frames[round(frame_at(times_s[frame] - loop_s))] - frames[frame])
    return looped


def _fade_db_per_s(partials: Partials) -> float:
    """The rate of the fade after a recording's end, as in the note's second half."""
    half = np.searchsorted(partials.times_s, partials.times_s[-1] / 2)
    return float(np.clip(-np.polyfit(partials.times_s[half:], partials.total_db[half:], 1)[0], *_FADE_DB_PER_S))


def _width(partials: Partials) -> int:
    """Whole lanes, with room for the interpolation to read past the last partial."""
    return (len(partials.ratios) // LANES + 1) * LANES


def take_bytes(partials: Partials) -> int:
    return len(partials.levels_db) * (ROWS * _width(partials) * FLOAT.itemsize + MOMENT.itemsize)


def make_take(partials: Partials, key: float, loop_s: tuple[float, float] | None, model: EnvelopeModel) -> Take:
    levels_db, wander_cents, pitch_cents = partials.levels_db, partials.wander_cents, partials.pitch_cents
    noise_db, count, width, times_s = partials.noise_db, len(partials.ratios), _width(partials), partials.times_s
    loop_length_s = 0.0
    if loop_s:
        end = int(np.clip(round(frame_at(loop_s[1])), 1, len(times_s) - 1))
        start = min(round(frame_at(loop_s[0])), end - 1)
        levels_db, wander_cents, pitch_cents, noise_db = (
            _looped(each, start, end) for each in (levels_db, wander_cents, pitch_cents, noise_db)
        )
        loop_length_s = times_s[end] - times_s[start]

    total_db = power_sum_db(levels_db)
    shares_db = levels_db - total_db[:, None]
    smooth_db = envelope_db(shares_db, model)
    columns = [smooth_db * OCTAVES_PER_DB, (shares_db - smooth_db) * OCTAVES_PER_DB, wander_cents / 1200]
    rows = np.pad(np.stack(columns, axis=1), ((0, 0), (0, 0), (0, width - count))).astype(FLOAT, order="C")
    moments = np.zeros(len(rows), MOMENT)
    moments["level"], moments["pitch"] = (total_db - partials.loudest_db()) * OCTAVES_PER_DB, pitch_cents / 1200
    moments["noise"] = (noise_db - partials.loudest_db()) * OCTAVES_PER_DB

    ranks = np.arange(1, MOST_PARTIALS + 1)
    ratios = np.append(partials.ratios, stiff_ratios(MOST_PARTIALS, partials.stiffness)[count:])
    phases = np.append(partials.phases, ranks[count:] ** 2 / 29) % 1
    record = np.zeros((), TAKE)
    for name, value in {
        "rows": span_of(rows),
        "moments": span_of(moments),
        "count": count,
        "width": width,
        "key_octaves": (key - 69) / 12,
        "attack_s": attack_s(partials),
        "end_s": times_s[len(rows) - 1],
        "loop_s": loop_length_s,
        "fade_per_s": 0 if loop_s else _fade_db_per_s(partials) * OCTAVES_PER_DB,
        "stretches": np.log2(ratios / ranks),
        "phases": phases,
    }.items():
        record[name] = value
    return Take(record, (rows, moments))
