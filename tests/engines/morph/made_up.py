"""Analyses whose every level is known, and the means to hear what the engine makes of them."""

import itertools

import numpy as np

from dsp.analysis.partials import BANDS, SILENCE_DB, Partials, frame_at, frame_times_s, stiff_ratios
from engines.morph.analysis_file import write_analysis
from tests.sound import RATE, db, hz_of, play, spectrum

RANKS = np.arange(1, 33)
SAW_DB = -db(RANKS)

_numbers = itertools.count()


def note(levels_db=SAW_DB, *, key=57, seconds=0.6, course_db=None, cents=None, stiffness=0.0, noise_db=None, **place):
    """A recording and its place. `course_db` and `cents` are functions of time."""
    times_s = frame_times_s(round(frame_at(seconds)) + 1)
    levels_db = np.tile(levels_db, (len(times_s), 1)) + (course_db(times_s[:, None]) if course_db else 0)
    count = levels_db.shape[1]
    partials = Partials(
        pitch_hz=hz_of(key),
        stiffness=stiffness,
        ratios=stiff_ratios(count, stiffness),
        phases=np.arange(count) ** 2 / 7 % 1,
        pitch_cents=cents(times_s) if cents else 0 * times_s,
        wander_cents=0 * levels_db,
        levels_db=np.maximum(levels_db, SILENCE_DB),
        noise_db=np.full((len(times_s), BANDS), SILENCE_DB if noise_db is None else noise_db),
    )
    return partials, {"loop_s": [0.3, seconds]} | place


def layer_in(folder, *notes, **settings):
    path = folder / f"{next(_numbers)}.npz"
    with path.open("wb") as stream:
        write_analysis({f"note-{index}": partials for index, (partials, _) in enumerate(notes)}, stream)
    rows = [{"recording": f"note-{index}"} | place for index, (_, place) in enumerate(notes)]
    plain = {"amp_envelope": {"attack_s": 0}, "velocity_sensing": 0}
    return {"engine": "morph", "analysis": str(path), "notes": rows} | plain | settings


def harmonics_db(audio, hz, count=20, rate=RATE):
    bins_hz, powers = spectrum(audio, rate)
    return db(np.sqrt(np.bincount(np.round(bins_hz / hz).astype(int), powers)[1 : count + 1]))


def colour_db(layer, key=57, count=20, **playing):
    """The harmonics of a held note, from its first."""
    levels_db = harmonics_db(play(layer, key=key, seconds=0.35, **playing)[RATE // 10 :], hz_of(key), count)
    return levels_db - levels_db[0]


def peak_db(hz, centre_hz, width_hz=500, height_db=24):
    return height_db * np.exp(-(((hz - centre_hz) / width_hz) ** 2))
