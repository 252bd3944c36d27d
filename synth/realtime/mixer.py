"""One quantum of the mix: parts -> their insertion effects -> faders -> system effects -> master effects -> volume.

Each scene that sounds has all of that for itself.
"""

import math

from dsp.gain import JUMP, add_gliding, glide
from dsp.native.kernel import routine
from dsp.native.records import Array, Record, address_of, call, clear, items, publish, view
from dsp.quantum import QUANTUM, add_ramped, add_stereo, peak, scale_ramped
from engines.common.layer_kernel import BUS
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS
from synth.realtime.rack import drop_silent_racks, play_racks
from synth.realtime.records import MASTER, SCENE
from synth.realtime.slot import run_slot


@routine
def _scale(audio: Array, start: float, end: float) -> None:
    for channel in range(2):
        scale_ramped(audio[channel], audio[channel], start, end)


@routine
def _insert_effects(scene: Record, place: int, audio: Array, work: Record) -> bool:
    is_awake = False
    for index in range(INSERTION_EFFECTS):
        insertion = scene.insertions[index]
        if insertion.place == place and insertion.slot.unit:
            is_awake |= run_slot(insertion.slot, audio, work)
            add_stereo(audio, work.wet)
    return is_awake


@routine
def _send(scene: Record, audio: Array, sends: Array, share: float) -> None:
    for index in range(SYSTEM_EFFECTS):
        system = scene.systems[index]
        system.is_fed |= add_gliding(system.input, audio, sends[index], share)


@routine
def _add_to_stem(mixer: Record, index: int, audio: Array, volume: tuple[float, float]) -> None:
    if mixer.stems.count:
        for channel in range(2):
            add_ramped(items(mixer.stems, BUS)[index].audio[channel], audio[channel], volume[0], volume[1])


@routine
def _play_part(scene: Record, part: Record, work: Record) -> tuple[bool, int]:
    """Feeds its sends, and leaves its sound in `work.part`. Returns whether there is any, and how many notes."""
    has_played, voices = play_racks(part, work)
    if not has_played:
        if not part.is_sounding:
            return False, 0
        clear(work.part)
    drop_silent_racks(part)
    share = work.glide_share if part.is_sounding else JUMP
    part.is_sounding = _insert_effects(scene, part.index, work.part, work) or has_played
    for channel in range(2):
        start, end = glide(part.gains[channel], share)
        scale_ramped(work.part[channel], work.part[channel], start, end)
    part.peak = max(part.peak, peak(work.part))
    _send(scene, work.part, part.sends, share)
    return True, voices


@routine
def _play_system_effect(scene: Record, system: Record, work: Record) -> None:
    """Leaves its sound in `work.wet`."""
    share = work.glide_share if system.is_sounding else JUMP
    system.is_sounding = run_slot(system.slot, system.input, work)
    clear(system.input)
    _send(scene, work.wet, system.sends, share)
    _scale(work.wet, *glide(system.back, share))
    system.is_fed = False


@routine
def _play_scene(mixer: Record, scene: Record) -> int:
    """Leaves its sound in `work.scene`. Returns how many notes it has."""
    work, voices, is_sounding = mixer.work, 0, False
    volume = glide(scene.volume, work.glide_share if scene.is_sounding else JUMP)
    clear(work.scene)
    for part in scene.parts:
        if part.rack:
            is_heard, count = _play_part(scene, part, work)
            if is_heard:
                add_stereo(work.scene, work.part)
                _add_to_stem(mixer, part.index, work.part, volume)
            voices += count
            is_sounding |= part.is_sounding != 0
    for system in scene.systems:
        if system.is_fed or system.is_sounding:
            _play_system_effect(scene, system, work)
            add_stereo(work.scene, work.wet)
            _add_to_stem(mixer, PARTS, work.wet, volume)
            is_sounding |= system.is_sounding != 0
    scene.is_sounding = _insert_effects(scene, MASTER, work.scene, work) or is_sounding
    _scale(work.scene, *volume)
    return voices


@routine
def mix_quantum(mixer: Record) -> None:
    """A scene that has rung out is handed back to Python."""
    work, mix = mixer.work, mixer.mix
    work.effect.clock_s = work.layer.clock_s = mixer.frames_mixed // QUANTUM * mixer.work.quantum_s
    clear(mix)
    clear(items(mixer.stems, BUS))
    voices, is_sounding, address, later = 0, False, mixer.scene, 0
    while address:
        scene = view(address, SCENE)
        tempo = scene.tempo if later else mixer.tempo
        work.effect.tempo = work.layer.tempo = tempo
        tempo.beats += tempo.beats_per_s * work.quantum_s
        voices += _play_scene(mixer, scene)
        add_stereo(mix, work.scene)
        is_sounding |= scene.is_sounding != 0
        address = scene.previous
        if later and not scene.is_sounding:
            view(later, SCENE).previous = address
            publish(scene, "is_finished", 1)
        else:
            later = address_of(scene)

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
