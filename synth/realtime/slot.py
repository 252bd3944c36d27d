"""An effect slot on the audio thread: mixing, sleep, silencing, and the hand-over from one unit to the next."""

import math

import numpy as np

from dsp.gain import JUMP, glide
from dsp.native.kernel import routine
from dsp.native.records import SPAN, Array, Record, call, clear, items, publish, view
from dsp.quantum import add_ramped, gain_of, peak, scale_ramped
from synth.realtime.records import MOST_RINGING_OUT
from synth.realtime.unit import UNIT

SILENCE = 3e-6  # -110 dBFS
_SPARE_QUANTA = 2  # that a unit stays awake beyond its longest silence
_BYTE = np.dtype(np.uint8)


@routine
def _forget(unit: Record) -> None:
    memories = items(unit.memories, SPAN)
    for index in range(len(memories)):
        clear(items(memories[index], _BYTE))
    unit.hush, unit.quanta_awake = 0.0, 0


@routine
def _run_unit(unit: Record, audio: Array, work: Record, is_fed: bool, feed: float) -> None:
    """Adds the unit's wet signal to `work.wet`, while its share of the input moves to `feed`."""
    was_awake, block = unit.quanta_awake > 0, work.effect
    last_feed, unit.feed = unit.feed, feed
    is_active = is_fed and (feed != 0 or last_feed != 0)
    if not is_active and not was_awake:
        return
    block.longest_silence_s = unit.longest_silence_s
    if unit.kernel:
        for channel in range(2):
            scale_ramped(block.audio[channel], audio[channel], last_feed, feed)
        call(unit.kernel, unit.patch, unit.state, block)
        level = peak(block.audio)
        if math.isnan(level):
            _forget(unit)
            work.faults += 1
            return
        unit.wet.target = gain_of(unit.gain_db) * unit.mix
        start, end = glide(unit.wet, work.glide_share if was_awake else JUMP)
        is_active |= level * max(end, 1.0) > SILENCE
        if unit.hush:
            start, end = start * unit.hush, end * max(0.0, unit.hush - work.fade_step)
        for channel in range(2):
            add_ramped(work.wet[channel], block.audio[channel], start, end)
    if is_active:
        unit.quanta_awake = math.ceil(block.longest_silence_s / work.quantum_s) + _SPARE_QUANTA
    else:
        unit.quanta_awake -= 1
    if unit.hush:
        unit.hush -= work.fade_step
        if unit.hush <= 0 or not unit.quanta_awake:
            _forget(unit)
            unit.feed = 0.0 if is_fed else feed  # what is still playing fades back in


@routine
def run_slot(slot: Record, audio: Array, work: Record) -> bool:
    """Leaves the dry share in `audio` and the wet one in `work.wet`. Returns whether the slot is awake."""
    clear(work.wet)
    if not slot.unit:
        return False
    is_fed = peak(audio) > SILENCE
    unit = view(slot.unit, UNIT)
    slot.dry.target = gain_of(unit.gain_db) * (1 - unit.mix)
    start, end = glide(slot.dry, work.glide_share if unit.quanta_awake or unit.previous or unit.feed < 1 else JUMP)
    _run_unit(unit, audio, work, is_fed, min(1.0, unit.feed + work.fade_step) if is_fed else 1.0)
    is_awake = unit.quanta_awake > 0
    while unit.previous:
        old = view(unit.previous, UNIT)
        _run_unit(old, audio, work, is_fed, max(0.0, old.feed - work.fade_step))
        if old.quanta_awake:
            unit, is_awake = old, True
        else:
            unit.previous = old.previous
            publish(old, "is_finished", 1)
    if start != 1 or end != 1:
        for channel in range(2):
            scale_ramped(audio[channel], audio[channel], start, end)
    return is_awake


@routine
def drop_replaced_units(slot: Record, even_if_awake: bool) -> None:
    """Hands replaced units back to Python. `run_slot` does that too, but nothing runs a slot that no sound reaches."""
    if not slot.unit:
        return
    unit = view(slot.unit, UNIT)
    while unit.previous:
        old = view(unit.previous, UNIT)
        if old.quanta_awake and not even_if_awake:
            unit = old
        else:
            unit.previous = old.previous
            publish(old, "is_finished", 1)


@routine
def install_unit(slot: Record, address: int, is_in_use: bool) -> None:
    """The unit that was there stops being fed, and rings out. `is_in_use` says whether sound may pass the slot."""
    unit = view(address, UNIT)
    unit.previous, unit.feed = slot.unit, 0.0 if is_in_use else 1.0
    if not slot.unit:
        slot.dry.applied = 1.0
    elif is_in_use and not view(slot.unit, UNIT).quanta_awake:  # there is nothing to cross-fade from
        unit.feed = view(slot.unit, UNIT).feed
    slot.unit = address
    drop_replaced_units(slot, not is_in_use)
    count = 0
    while unit.previous:
        unit = view(unit.previous, UNIT)
        count += unit.quanta_awake > 0
        if count > MOST_RINGING_OUT:
            _hush_unit(unit)


@routine
def _hush_unit(unit: Record) -> None:
    if unit.quanta_awake and not unit.hush:
        unit.hush = 1.0


@routine
def hush_slot(slot: Record, tails_only: bool) -> None:
    """Fades the slot's wet signal and then clears it. Where other parts pass too, that is worth it only for a tail."""
    address = slot.unit
    while address:
        unit = view(address, UNIT)
        if unit.has_tail or not tails_only:
            _hush_unit(unit)
        address = unit.previous
