"""What each event does on the audio thread. The timeline decides when."""

from dsp.native.kernel import kernel, routine
from dsp.native.overrides import NUMBER
from dsp.native.records import INT, LONG, Record, clear, record, view
from synth.realtime.allocator import hand_over
from synth.realtime.event import AT_ONCE, EVENT, IS_NEWS, Kind, Report, report
from synth.realtime.event_queue import move_queue
from synth.realtime.midi.bindings import loosen_knobs
from synth.realtime.midi.expression import retune_running
from synth.realtime.midi.message import CONTROL_CHANGE, PROGRAM_CHANGE, is_press, unpacked
from synth.realtime.midi.receiver import change_instrument
from synth.realtime.midi.records import ABSENT
from synth.realtime.midi.resting import rest
from synth.realtime.midi.router import route_message
from synth.realtime.midi.scenes import follow_settings, switch_scene
from synth.realtime.midi.system import obey, panic, reset_device
from synth.realtime.rack import install_rack
from synth.realtime.records import MIXER, PART, RACK
from synth.realtime.set_list import enter_scene, take_program
from synth.realtime.slot import install_unit
from synth.realtime.targets import move_scheduled, take_control
from synth.realtime.tempo import rest_tempo, set_beat, set_tempo
from synth.realtime.tracks import add_track, stop_tracks
from synth.realtime.unit import SLOT

_INT, _LONG = record(value=INT), record(value=LONG)


@routine
def _power_on(mixer: Record) -> None:
    mixer.timeline.queue.count = mixer.timeline.held.count = 0
    stop_tracks(mixer.timeline)
    reset_device(mixer)
    clear(mixer.knobs)
    set_tempo(mixer, float(mixer.tempo_bpm))
    mixer.tempo.beats = 0.0


@routine
def _install_rack(mixer: Record, part: Record, address: int, is_edit: bool) -> None:
    if is_edit and part.rack:
        hand_over(mixer, view(part.rack, RACK), view(address, RACK))
        install_rack(part, address, mixer.work.fade_step)
        mixer.is_edited = True
    else:
        change_instrument(part, address, mixer.work.fade_step)


@routine
def _receive(mixer: Record, word: int, flags: int) -> None:
    if flags & IS_NEWS:
        report(mixer, Report.HEARD, flags, word)
    if is_press(word):
        rest_tempo(mixer)
    kind, channel, program, _ = unpacked(word)
    if kind == CONTROL_CHANGE and take_control(mixer, word, flags):
        return
    if kind != PROGRAM_CHANGE or not take_program(mixer, channel, program):
        route_message(mixer, word)


@routine
def _apply(mixer: Record, event: Record) -> None:
    kind = event.kind
    if kind == Kind.MESSAGE:
        _receive(mixer, event.word, event.target)
    elif kind == Kind.SET:
        if event.index != ABSENT:
            move_scheduled(mixer, event.index, event.value)
        report(mixer, Report.SET, event.index, event.word)
    elif kind == Kind.TEMPO:
        set_tempo(mixer, event.value)
    elif kind <= Kind.KEY_TUNING:
        obey(mixer, event)
    elif kind == Kind.REST:
        rest(mixer, event.target)
    elif kind == Kind.BEAT:
        set_beat(mixer, event.value, mixer.timeline.frame if event.word == AT_ONCE else event.word)
    elif kind == Kind.PANIC:
        panic(mixer)
    elif kind == Kind.POWER_ON:
        _power_on(mixer)
    elif kind == Kind.TUNE_PART:
        part = view(event.index, PART)
        part.pitches.table, part.pitches.transpose = event.target, event.word
        retune_running(part, mixer.device)
    elif kind == Kind.INSTALL_RACK:
        _install_rack(mixer, view(event.index, PART), event.target, event.word != 0)
    elif kind == Kind.INSTALL_UNIT:
        install_unit(view(event.target, SLOT), event.word, view(event.index, _INT).value != 0)
    elif kind == Kind.START_SCENE:
        loosen_knobs(mixer.knobs, False)
        switch_scene(mixer, event.target)
    elif kind == Kind.SWITCH_SCENE:
        if not event.word or event.word == mixer.steps:  # or else a later step is still to be confirmed
            enter_scene(mixer, event.target)
    elif kind == Kind.PLAY_TRACK:
        add_track(mixer.timeline, event.target)
    elif kind == Kind.GROW_QUEUE:
        move_queue(mixer.timeline.queue, event.target, event.word)


@routine
def _store(mixer: Record, event: Record) -> None:
    if event.kind == Kind.STORE_FLOAT:
        view(event.target, NUMBER).value = event.value
    elif event.kind == Kind.STORE_INT:
        view(event.target, _INT).value = event.word
    else:
        view(event.target, _LONG).value = event.word
    mixer.is_edited = True


@kernel(MIXER, EVENT, EVENT)
def apply_event(mixer: Record, event: Record, _: Record) -> None:
    """What follows from a run of stores is worked out once, before the next event of another kind."""
    if event.kind >= Kind.STORE_FLOAT:
        _store(mixer, event)
        return
    if mixer.is_edited:
        mixer.is_edited = False
        follow_settings(mixer)
    _apply(mixer, event)
