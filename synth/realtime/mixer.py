"""One quantum of the mix: parts -> their insertion effects -> faders -> system effects -> master effects -> volume."""

import math

from dsp.gain import JUMP, add_gliding, glide
from dsp.native.kernel import routine
from dsp.native.records import Array, Record, address_of, call, clear, items
from dsp.quantum import QUANTUM, add_stereo, peak, scale_ramped
from engines.common.layer_kernel import BUS
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS
from synth.realtime.rack import drop_silent_racks, play_racks
from synth.realtime.records import MASTER
from synth.realtime.slot import run_slot


@routine
def _scale(audio: Array, start: float, end: float) -> None:
    for channel in range(2):
        scale_ramped(audio[channel], audio[channel], start, end)


@routine
def _insert_effects(mixer: Record, place: int, audio: Array) -> bool:
    is_awake = False
    for index in range(INSERTION_EFFECTS):
        insertion = mixer.insertions[index]
        if insertion.place == place and insertion.slot.unit:
            is_awake |= run_slot(insertion.slot, audio, mixer.work)
            add_stereo(audio, mixer.work.wet)
    return is_awake


@routine
def _send(mixer: Record, audio: Array, sends: Array, share: float) -> None:
    for index in range(SYSTEM_EFFECTS):
        system = mixer.systems[index]
        system.is_fed |= add_gliding(system.input, audio, sends[index], share)


@routine
def _mix_part(mixer: Record, index: int) -> int:
    """Returns how many notes it has."""
    part, work = mixer.parts[index], mixer.work
    has_played, voices = play_racks(part, work)
    if not has_played:
        if not part.is_sounding:
            return 0
        clear(work.part)
    drop_silent_racks(part)
    share = work.glide_share if part.is_sounding else JUMP
    part.is_sounding = _insert_effects(mixer, index, work.part) or has_played
    for channel in range(2):
        start, end = glide(part.gains[channel], share)
        scale_ramped(work.part[channel], work.part[channel], start, end)
    part.peak = max(part.peak, peak(work.part))
    add_stereo(mixer.mix, work.part)
    if mixer.stems.count:
        add_stereo(items(mixer.stems, BUS)[index].audio, work.part)
    _send(mixer, work.part, part.sends, share)
    return voices


@routine
def _mix_system_effect(mixer: Record, system: Record) -> None:
    work = mixer.work
    share = work.glide_share if system.is_sounding else JUMP
    system.is_sounding = run_slot(system.slot, system.input, work)
    clear(system.input)
    _send(mixer, work.wet, system.sends, share)
    _scale(work.wet, *glide(system.back, share))
    add_stereo(mixer.mix, work.wet)
    if mixer.stems.count:
        add_stereo(items(mixer.stems, BUS)[PARTS].audio, work.wet)
    system.is_fed = False


@routine
def mix_quantum(mixer: Record) -> None:
    work, mix = mixer.work, mixer.mix
    work.effect.clock_s = work.layer.clock_s = mixer.frames_mixed // QUANTUM * mixer.work.quantum_s
    work.effect.tempo = work.layer.tempo = mixer.tempo
    mixer.tempo.beats += mixer.tempo.beats_per_s * work.quantum_s
    clear(mix)
    clear(items(mixer.stems, BUS))
    voices, is_sounding = 0, False
    for index in range(PARTS):
        if mixer.parts[index].rack:
            voices += _mix_part(mixer, index)
            is_sounding |= mixer.parts[index].is_sounding != 0
    for index in range(SYSTEM_EFFECTS):
        system = mixer.systems[index]
        if system.is_fed or system.is_sounding:
            _mix_system_effect(mixer, system)
            is_sounding |= system.is_sounding != 0
    is_sounding |= _insert_effects(mixer, MASTER, mix)

    start, end = glide(mixer.volume, work.glide_share if mixer.is_sounding else JUMP)
    _scale(mix, start, end)
    for stem in items(mixer.stems, BUS):
        _scale(stem.audio, start, end)
    level = peak(mix)
    if math.isnan(level):  # gains so high that they overflow
        clear(mix)
        clear(items(mixer.stems, BUS))
        work.faults += 1
    elif level > mixer.peak:
        mixer.peak = level
    if mixer.limiter_kernel:
        call(mixer.limiter_kernel, mixer.limiter_patch, mixer.limiter_state, address_of(mix))
    mixer.voices, mixer.is_sounding = voices, is_sounding
