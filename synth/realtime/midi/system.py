"""What applies to the whole device: resets, panic, and the system exclusive messages that Python has read."""

from dsp.native.kernel import routine
from dsp.native.records import Record, view
from synth.realtime.event import Kind, Report, report
from synth.realtime.midi.expression import retune, retune_all, retune_running
from synth.realtime.midi.mpe import reset_zones, rest_finger
from synth.realtime.midi.pitch import tune_key
from synth.realtime.midi.receiver import follow_zones, forget_messages, let_go, silence
from synth.realtime.midi.resting import rest_device
from synth.realtime.midi.scenes import next_listener
from synth.realtime.records import SCENE


@routine
def panic(mixer: Record) -> None:
    address = next_listener(mixer, 0)
    while address:
        scene = view(address, SCENE)
        for finger in scene.zones.fingers:
            rest_finger(finger)
        for part in scene.parts:
            silence(mixer, part)
            let_go(part)
        address = next_listener(mixer, address)


@routine
def reset_device(mixer: Record) -> None:
    """Undoes all that messages have moved, but for programs and the tempo."""
    rest_device(mixer.device)
    address = next_listener(mixer, 0)
    while address:
        scene = view(address, SCENE)
        for part in scene.parts:
            silence(mixer, part)
            forget_messages(part)
        reset_zones(scene.zones, scene.master)
        follow_zones(scene)
        address = next_listener(mixer, address)


@routine
def _follow_tuning(part: Record, device: Record, event: Record) -> None:
    part.is_moved = True
    if event.kind == Kind.COARSE_TUNING:
        retune_running(part, device)
    elif event.kind == Kind.KEY_TUNING and event.word and part.pitches.program == event.target:
        retune(part, device, event.index, event.index)
    elif event.kind == Kind.OCTAVE_TUNING and part.channel >= 0 and event.target >> part.channel & 1:
        part.pitches.octave_cents[event.index] = event.value
        if event.word:
            retune_all(part, device)


@routine
def obey(mixer: Record, event: Record) -> None:
    """Takes one of the kinds that a system exclusive message becomes."""
    device = mixer.device
    if event.kind == Kind.RESET:
        reset_device(mixer)
        report(mixer, Report.RESET, event.index, event.word)
    elif event.kind == Kind.DRUM_PART:
        report(mixer, Report.DRUM_PART, event.index, event.word)
    elif event.kind == Kind.MASTER_VOLUME:
        device.gain = event.value**2
    elif event.kind == Kind.FINE_TUNING:
        device.fine_cents = event.value
    elif event.kind == Kind.COARSE_TUNING:
        device.coarse_semitones = event.word
    elif event.kind == Kind.KEY_TUNING:
        tune_key(device, event.target, event.index, event.value)

    address = next_listener(mixer, 0)
    while address:
        for part in view(address, SCENE).parts:
            _follow_tuning(part, device, event)
        address = next_listener(mixer, address)
