"""Tracks: songs that the audio thread reads from their arrays, however long they are."""

from dsp.native.kernel import routine
from dsp.native.records import ADDRESS, LONG, SPAN, UINT, Record, clear, items, publish, record, view
from synth.realtime.event import EVENT, IS_NEWS, Kind
from synth.realtime.midi.message import PROGRAM_CHANGE, SYSTEM

LINK = record(track=ADDRESS)  # in the list of the tracks that are playing
TRACK = record(
    frames=SPAN,  # rising, from `start_frame`
    words=SPAN,  # a channel message, or SYSTEM with the index of one of `others` above it
    others=SPAN,  # of EVENT
    start_frame=LONG,
    position=LONG,  # Python stops the track by storing its length here
    repeat_from=LONG,  # the words from here on are played only while it `is_repeating`, and then again and again
    repeat_frames=LONG,  # how long each repeat takes
    is_repeating=LONG,
    ignored_programs=LONG,  # a bit for each channel whose program changes are skipped
    next=LINK,
    is_finished=LONG,  # the audio thread has let go of it
)


@routine
def add_track(timeline: Record, address: int) -> None:
    view(address, TRACK).next, timeline.tracks.track = timeline.tracks, address


@routine
def stop_tracks(timeline: Record) -> None:
    address = timeline.tracks.track
    while address:
        track = view(address, TRACK)
        track.position, track.is_repeating, address = track.frames.count, False, track.next.track


@routine
def next_frame(track: Record) -> int:
    return int(track.start_frame + items(track.frames, LONG)[track.position])


@routine
def earliest_track(timeline: Record) -> int:
    """The address of the one whose next event comes first, or 0. It lets go of those that have ended."""
    link, found = timeline.tracks, 0
    while link.track:
        track = view(link.track, TRACK)
        if track.position >= track.frames.count and track.is_repeating:
            track.position, track.start_frame = track.repeat_from, track.start_frame + track.repeat_frames
        if track.position >= track.frames.count or (track.position == track.repeat_from and not track.is_repeating):
            link.track = track.next.track
            publish(track, "is_finished", 1)
        else:
            if not found or next_frame(track) <= next_frame(view(found, TRACK)):
                found = link.track
            link = track.next
    return found


@routine
def read_track(track: Record, timeline: Record) -> None:
    """Makes its next event the timeline's."""
    word, event = int(items(track.words, UINT)[track.position]), timeline.event
    if word & 0xFF == SYSTEM:
        timeline.event = items(track.others, EVENT)[word >> 8]
    else:
        clear(event)
        event.kind, event.word, event.target = Kind.MESSAGE.value, word, IS_NEWS if timeline.tells_of_tracks else 0
        if word & 0xF0 == PROGRAM_CHANGE and track.ignored_programs >> (word & 0x0F) & 1:
            event.kind = Kind.SETTLE.value  # which does nothing
    event.frame = next_frame(track)
