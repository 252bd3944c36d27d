"""One quantum of the mix: parts -> their insertion effects -> faders -> system effects -> master effects -> volume."""

import math

from dsp.gain import JUMP, add_gliding, glide
from dsp.native.kernel import routine
from dsp.native.records import Array, Record, address_of, call, clear, items
from dsp.quantum import QUANTUM, add_stereo, peak, scale_ramped
from engines.common.layer_kernel import BUS
from synth.core.rack import drop_silent_racks, play_racks
from synth.core.records import MASTER
from synth.core.slot import run_slot
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS


@routine
def _scale(audio: Array, start: float, end: float) -> None:
    for channel in range(2):
        scale_ramped(audio[channel], audio[channel], start, end)


@routine
def _insert_effects(engine: Record, place: int, audio: Array) -> bool:
    is_awake = False
    for index in range(INSERTION_EFFECTS):
        insertion = engine.insertions[index]
        if insertion.place == place and insertion.slot.unit:
            is_awake |= run_slot(insertion.slot, audio, engine.work)
            add_stereo(audio, engine.work.wet)
    return is_awake


@routine
def _send(engine: Record, audio: Array, sends: Array, share: float) -> None:
    for index in range(SYSTEM_EFFECTS):
        system = engine.systems[index]
        system.is_fed |= add_gliding(system.input, audio, sends[index], share)


@routine
def _mix_part(engine: Record, index: int) -> int:
    """Returns how many notes it has."""
    part, work = engine.parts[index], engine.work
    has_played, voices = play_racks(part, work)
    if not has_played:
        if not part.is_sounding:
            return 0
        clear(work.part)
    drop_silent_racks(part)
    share = work.glide_share if part.is_sounding else JUMP
    part.is_sounding = _insert_effects(engine, index, work.part) or has_played
    for channel in range(2):
        start, end = glide(part.gains[channel], share)
        scale_ramped(work.part[channel], work.part[channel], start, end)
    part.peak = max(part.peak, peak(work.part))
    add_stereo(engine.mix, work.part)
    if engine.stems.count:
        add_stereo(items(engine.stems, BUS)[index].audio, work.part)
    _send(engine, work.part, part.sends, share)
    return voices


@routine
def _mix_system_effect(engine: Record, system: Record) -> None:
    work = engine.work
    share = work.glide_share if system.is_sounding else JUMP
    system.is_sounding = run_slot(system.slot, system.input, work)
    clear(system.input)
    _send(engine, work.wet, system.sends, share)
    _scale(work.wet, *glide(system.back, share))
    add_stereo(engine.mix, work.wet)
    if engine.stems.count:
        add_stereo(items(engine.stems, BUS)[PARTS].audio, work.wet)
    system.is_fed = False


@routine
def mix_quantum(engine: Record) -> None:
    work, mix = engine.work, engine.mix
    work.effect.clock_s = work.layer.clock_s = engine.frames_mixed // QUANTUM * engine.work.quantum_s
    work.effect.tempo = work.layer.tempo = engine.tempo
    engine.tempo.beats += engine.tempo.beats_per_s * work.quantum_s
    clear(mix)
    clear(items(engine.stems, BUS))
    voices, is_sounding = 0, False
    for index in range(PARTS):
        if engine.parts[index].rack:
            voices += _mix_part(engine, index)
            is_sounding |= engine.parts[index].is_sounding != 0
    for index in range(SYSTEM_EFFECTS):
        system = engine.systems[index]
        if system.is_fed or system.is_sounding:
            _mix_system_effect(engine, system)
            is_sounding |= system.is_sounding != 0
    is_sounding |= _insert_effects(engine, MASTER, mix)

    start, end = glide(engine.volume, work.glide_share if engine.is_sounding else JUMP)
    _scale(mix, start, end)
    for stem in items(engine.stems, BUS):
        _scale(stem.audio, start, end)
    level = peak(mix)
    if math.isnan(level):  # gains so high that they overflow
        clear(mix)
        clear(items(engine.stems, BUS))
        work.faults += 1
    elif level > engine.peak:
        engine.peak = level
    if engine.limiter_kernel:
        call(engine.limiter_kernel, engine.limiter_patch, engine.limiter_state, address_of(mix))
    engine.voices, engine.is_sounding = voices, is_sounding
