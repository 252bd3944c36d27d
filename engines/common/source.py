"""The contract of an engine's kernel: it makes the raw sound of up to eight notes for one quantum.

The layer around it does the rest: envelopes, LFOs, filter, amplifier and pan.

A patch holds each live number as it is in the model (see `dsp.live_numbers`), and may be written to at any time. The
kernel derives what follows from it, for each note, or keeps that until `dsp.changes.has_changed` says otherwise.

Modulation routes write those numbers too. So a source calls `apply_modulation(tone.overrides)` before it reads them
for one note, and `apply_modulation(batch.overrides)` before it reads them for several notes at once.
"""

import numpy as np

from dsp.filters.block import FILTER_BLOCK, ROWS
from dsp.native.records import DOUBLE, FLOAT, INT, LONG, SPAN, record
from dsp.noise import RANDOM
from dsp.tempo import TEMPO
from engines.common.note import OFFSETS

# A source's level in each channel, whatever its timbre, so that engines can be swapped and layered.
SOURCE_RMS = 1.0
# What becomes of that at 0 dB, full velocity and centre pan: -20 dBFS leaves room for chords.
LAYER_RMS = 0.1


def _with_alias(dtype: np.dtype, alias: str, name: str) -> np.dtype:
    """The same record, in which one field has a second name."""
    fields = dict(dtype.fields or {})
    fields[alias] = fields[name]
    formats, offsets = zip(*fields.values(), strict=True)
    return np.dtype({"names": list(fields), "formats": formats, "offsets": offsets, "itemsize": dtype.itemsize}, True)


# One note in one layer. But for `random` and `amp_envelope_speed`, a source only reads it.
TONE = record(
    is_sounding=INT,  # if not, the source leaves the lane's rows alone
    is_starting=INT,  # the note's first quantum: the source's state for this slot is stale
    is_ticking=INT,  # a control tick begins, as it does in the first quantum; only then do the values below change
    is_retuned=INT,  # legato has changed the key at this tick
    is_released=INT,
    has_instant_onset=INT,  # the source must not fade in, ramp up or wait at the start
    tick_s=FLOAT,
    skipped_s=FLOAT,  # how long it had sounded before its first quantum, in an instrument that was then edited
    tick_share=FLOAT,  # how much of the tick will have passed at the end of this quantum; changes every quantum
    glide_share=FLOAT,  # the share for `dsp.gain.glide`
    envelope_speed=FLOAT,
    # Multiplies `envelope_speed` for the amp envelope; a source may set it to decide how long the note lasts.
    amp_envelope_speed=FLOAT,
    velocity=FLOAT,
    velocity_octaves=FLOAT,  # log2 of the velocity
    key_hz=FLOAT,  # the key's frequency in the current tuning
    key_octaves=FLOAT,  # the same, from 440 Hz
    tracked_octaves=FLOAT,  # the pitch from 440 Hz, after the layer's `key_tracking` and `reference_hz`
    detune_cents=FLOAT,  # the layer's transposition and detune
    home_hz=FLOAT,  # all of the above: the pitch at rest
    sweep_cents=FLOAT,  # pitch envelope and LFO
    glide_cents=FLOAT,  # portamento and tuning controllers
    bend_cents=FLOAT,  # the wheel, times the layer's `bend_scale`
    pitch_ratio=FLOAT,  # the frequency ratio of sweep, glide and bend together
    offset_hz=FLOAT,
    offsets=OFFSETS,
    tempo=TEMPO,
    overrides=SPAN,
    seed=LONG,  # stays the same for the whole note
    random=RANDOM,
)
TONE = _with_alias(TONE, "cells", "overrides")  # its name in version 0.1's manual

BATCH = record(
    rows=FILTER_BLOCK,  # the source overwrites `rows.audio[:, lane]` for each sounding lane
    unfiltered=ROWS,  # rows that are added after the filter; a source writes them if its layer `bypasses_filter`
    tones=SPAN,  # eight TONE records
    group=INT,  # a lane's slot, which indexes the source's own state, is `group * LANES + lane`
    clock_s=DOUBLE,
    overrides=SPAN,
)
