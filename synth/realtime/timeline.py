"""The one timeline: takes events from the ring, the queue and the tracks, and applies each on its frame.

The events of a quantum are applied before it is mixed, and `_advance` keeps each from being heard early. Offline, the
timeline stands still after a report until Python has dealt with it, and then goes on from the same place.
"""

from dsp.native.kernel import kernel, routine
from dsp.native.records import Record, acquire, call, items, publish, view
from dsp.quantum import QUANTUM
from synth.realtime.allocator import ANY_HZ, ANY_PART, make_room
from synth.realtime.event import AT_ONCE, EVENT, RING_CAPACITY, Kind, Report, report
from synth.realtime.event_queue import drop_earliest, earliest, has_room, push
from synth.realtime.midi.laws import update_offsets, update_strip
from synth.realtime.midi.message import is_press, unpacked
from synth.realtime.midi.receiver import takes_note
from synth.realtime.records import MIXER, SCENE
from synth.realtime.tempo import rest_tempo
from synth.realtime.tracks import TRACK, earliest_track, next_frame, read_track
from synth.realtime.voices import ready_notes


@routine
def _settle(mixer: Record) -> None:
    """Works out what follows from the stores so far."""
    if mixer.is_edited:
        settling = mixer.timeline.queue.spare
        settling.kind = Kind.SETTLE.value
        call(mixer.timeline.event_kernel, mixer, settling, 0)


@routine
def _advance_part(mixer: Record, scene: Record, part: Record, frame: int) -> None:
    if not part.is_sounding:
        part.is_ringing_out = False
    if part.is_moved and not part.is_ringing_out:
        update_offsets(part, mixer.device)
        if mixer.timeline.frame == mixer.frames_mixed or part.has_new_note:
            part.is_moved = False
            if update_strip(part, mixer.device) and not scene.has_system_effects and part.scene == mixer.scene:
                scene.has_system_effects = True
                report(mixer, Report.NO_SYSTEM_EFFECTS, part.index, frame)
    part.has_new_note = False
    ready_notes(part, frame, mixer.work.quantum_s)


@routine
def _advance(mixer: Record, frame: int) -> None:
    """Moves on to a later frame. What begins before that frame takes the controls as they stand.

    A part's gains and sends begin with the quantum, or with a new note that must not be heard without them.
    """
    timeline = mixer.timeline
    if frame <= timeline.frame:
        return
    _settle(mixer)
    if not mixer.is_sounding:
        rest_tempo(mixer)
    address = mixer.scene
    while address:
        scene = view(address, SCENE)
        for part in scene.parts:
            if part.rack:
                _advance_part(mixer, scene, part, frame)
        address = scene.previous
    timeline.frame = frame


@routine
def _asks_for_instruments(mixer: Record, word: int) -> bool:
    """Offline, a part gets its General MIDI instrument when its first note is due."""
    _, channel, key, velocity = unpacked(word)
    _settle(mixer)
    scene = view(mixer.scene, SCENE)
    for part in scene.parts:
        is_addressed = part.channel == scene.zones.fingers[channel].master and takes_note(part, key, velocity)
        if is_addressed and not part.has_instrument and not part.has_asked:
            part.has_asked = True
            report(mixer, Report.NO_INSTRUMENT, part.index, word)
    return bool(mixer.timeline.is_waiting)


@routine
def _take_due(mixer: Record, end_frame: int) -> bool:
    """Makes the first event before `end_frame` the timeline's. Returns False if there is none, or it must wait."""
    timeline, queue, held = mixer.timeline, mixer.timeline.queue, mixer.timeline.held
    event, track = timeline.event, earliest_track(timeline)
    if track and not (queue.count and earliest(queue).frame <= next_frame(view(track, TRACK))):
        read_track(view(track, TRACK), timeline)
    elif queue.count:
        timeline.event, track = earliest(queue), 0
    else:
        event.frame = end_frame
    is_due = event.frame < end_frame
    is_note = is_due and event.kind == Kind.MESSAGE and is_press(event.word)

    # A parameter changes with the next quantum, unless a note begins before that and needs its new value.
    if held.count and (is_note or timeline.frame == mixer.frames_mixed):
        timeline.event = earliest(held)
        event.frame = AT_ONCE
        drop_earliest(held)
        return True
    if not is_due or (is_note and _asks_for_instruments(mixer, event.word)):
        return False
    if track:
        view(track, TRACK).position += 1
    else:
        drop_earliest(queue)
    return True


@routine
def _play_until(mixer: Record, end_frame: int) -> None:
    timeline, event = mixer.timeline, mixer.timeline.event
    while not timeline.is_waiting and _take_due(mixer, end_frame):
        _advance(mixer, event.frame)
        if event.kind == Kind.SET and event.frame > mixer.frames_mixed and has_room(timeline.held):
            push(timeline.held, event)
        else:
            call(timeline.event_kernel, mixer, event, 0)


@routine
def schedule(mixer: Record, event: Record) -> None:
    """Queues an event, which must not be the timeline's own. One whose frame has passed is due now.

    If a flood has filled the queue, the earliest of all is played early, so that no note-off overtakes its note.
    """
    timeline, queue = mixer.timeline, mixer.timeline.queue
    event.frame = max(event.frame, timeline.frame)
    if not has_room(queue):
        if event.frame < earliest(queue).frame:
            call(timeline.event_kernel, mixer, event, 0)
            return
        timeline.event = earliest(queue)
        drop_earliest(queue)
        call(timeline.event_kernel, mixer, timeline.event, 0)
    push(queue, event)


@kernel(MIXER, EVENT, EVENT)
def run_timeline(mixer: Record, _: Record, __: Record) -> None:
    """Applies all that is due now, and then what the renderer has asked for with `end_frame`."""
    timeline, ring = mixer.timeline, mixer.events
    due_before = min(timeline.frame + 1, mixer.frames_mixed + QUANTUM)
    written = acquire(ring, "written")
    _play_until(mixer, due_before)
    for read in range(ring.read, written):
        event = items(ring.entries, EVENT)[read % RING_CAPACITY]
        if event.frame == AT_ONCE:
            call(timeline.event_kernel, mixer, event, 0)
        else:
            schedule(mixer, event)
            _play_until(mixer, due_before)
    publish(ring, "read", written)

    _play_until(mixer, max(timeline.end_frame, due_before))
    if not timeline.is_waiting and timeline.end_frame > timeline.frame:
        if mixer.voices > mixer.polyphony:
            make_room(mixer, ANY_PART, max(mixer.polyphony, 1) + 1, ANY_HZ)
        _advance(mixer, timeline.end_frame)
