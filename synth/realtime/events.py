"""What each event does on the audio thread. The timeline decides when."""

from dsp.native.kernel import kernel, routine
from dsp.native.overrides import NUMBER
from dsp.native.records import INT, LONG, Record, record, view
from synth.model.session import PARTS, SYSTEM_EFFECTS
from synth.realtime.allocator import hand_over
from synth.realtime.event import EVENT, IS_NEWS, Kind, Report, report
from synth.realtime.event_queue import move_queue
from synth.realtime.midi.expression import retune_running
from synth.realtime.midi.message import CONTROL_CHANGE
from synth.realtime.midi.mpe import reset_zones
from synth.realtime.midi.receiver import adopt_edit, change_instrument, let_go
from synth.realtime.midi.records import ABSENT
from synth.realtime.midi.router import follow_zones, route_message
from synth.realtime.midi.system import obey, panic, reset_device
from synth.realtime.rack import install_rack
from synth.realtime.records import MASTER, MIXER, RACK
from synth.realtime.slot import install_unit
from synth.realtime.targets import move_target, take_control
from synth.realtime.tracks import add_track, stop_tracks
from synth.realtime.unit import SLOT

_INT, _LONG = record(value=INT), record(value=LONG)


@routine
def _set_beat(mixer: Record, beat: float, frame: int) -> None:
    """The mixer keeps the beat at the start of the next quantum."""
    mixer.tempo.beats = max(beat + (mixer.frames_mixed - frame) / mixer.sample_rate * mixer.tempo.beats_per_s, 0.0)


@routine
def _set_tempo(mixer: Record, bpm: float) -> None:
    tempo, frame = mixer.tempo, mixer.timeline.frame
    beat = tempo.beats + (frame - mixer.frames_mixed) / mixer.sample_rate * tempo.beats_per_s
    tempo.beats_per_s = min(max(bpm, 1.0), 10000.0) / 60
    _set_beat(mixer, beat, frame)


@routine
def _follow_master(mixer: Record) -> None:
    """What a song or a controller has set up holds until the setting for it changes."""
    old, new = mixer.master, mixer.settings.master
    if new.tempo_bpm != old.tempo_bpm:
        _set_tempo(mixer, float(new.tempo_bpm))
    has_same_zones = new.mpe == old.mpe and new.mpe_upper_channels == old.mpe_upper_channels
    if not has_same_zones or new.mpe_bend_semitones != old.mpe_bend_semitones:
        reset_zones(mixer.zones, new)
        follow_zones(mixer)
    mixer.master = new
    mixer.volume.target = 0.0 if mixer.is_faded_out else 10 ** (new.volume_db / 20)


@routine
def _follow_settings(mixer: Record) -> None:
    settings, has_solo = mixer.settings, False
    for index in range(PARTS):
        has_solo |= settings.parts[index].solo != 0
    for index in range(PARTS):
        part, own = mixer.parts[index], settings.parts[index]
        channel = int(own.channel) if own.enabled else ABSENT
        if channel != part.channel:  # its note-offs and its pedal's release will go elsewhere
            part.channel = channel
            let_go(part)
        part.is_muted = own.muted or (has_solo and not own.solo)
        adopt_edit(part, own)
    for index in range(SYSTEM_EFFECTS):
        system, own = mixer.systems[index], settings.system_effects[index]
        system.back.target = 10 ** (own.return_db / 20)
        for other in range(SYSTEM_EFFECTS):
            system.sends[other].target = own.sends[other] if other > index else 0.0
    _follow_master(mixer)


@routine
def _power_on(mixer: Record) -> None:
    mixer.timeline.queue.count = mixer.timeline.held.count = 0
    stop_tracks(mixer.timeline)
    reset_device(mixer)
    _set_tempo(mixer, float(mixer.master.tempo_bpm))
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
    if word & 0xF0 != CONTROL_CHANGE or not take_control(mixer, word, flags):
        route_message(mixer, word)


@routine
def _apply(mixer: Record, event: Record) -> None:
    kind = event.kind
    if kind == Kind.MESSAGE:
        _receive(mixer, event.word, event.target)
    elif kind == Kind.SET:
        if event.index != ABSENT:
            move_target(mixer, event.index, event.value)
        report(mixer, Report.SET, event.index, event.word)
    elif kind == Kind.TEMPO:
        _set_tempo(mixer, event.value)
    elif kind <= Kind.KEY_TUNING:
        obey(mixer, event)
    elif kind == Kind.BEAT:
        _set_beat(mixer, event.value, event.word)
    elif kind == Kind.PANIC:
        panic(mixer)
    elif kind == Kind.POWER_ON:
        _power_on(mixer)
    elif kind == Kind.TUNE_PART:
        part = mixer.parts[event.index]
        part.pitches.table, part.pitches.transpose = event.target, event.word
        retune_running(part, mixer.device)
    elif kind == Kind.INSTALL_RACK:
        _install_rack(mixer, mixer.parts[event.index], event.target, event.word != 0)
    elif kind == Kind.INSTALL_UNIT:
        is_in_use = mixer.is_sounding if event.index == MASTER else mixer.parts[event.index].is_sounding
        install_unit(view(event.target, SLOT), event.word, is_in_use != 0)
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
        _follow_settings(mixer)
    _apply(mixer, event)
