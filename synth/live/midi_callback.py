"""MIDI inside JACK's callback: from the ports' buffers onto the timeline, each message on its own frame.

Python forwards what arrives on other drivers' ports, so that one echo filter sees all. A message that only Python can
read goes back as a packet, and a ticket takes its place on the timeline: the ticket's report keeps it in order.
"""

import functools

from dsp.native.kernel import Kernel, routine
from dsp.native.records import (
    ADDRESS,
    BYTE,
    DOUBLE,
    INT,
    LONG,
    SPAN,
    UINT,
    Array,
    Record,
    acquire,
    address_of,
    call,
    clear,
    items,
    record,
)
from synth.live.echoes import ECHOES, forget_originals, is_original
from synth.live.foreign import INT_BITS, call_c
from synth.live.midi_ports import MOST_PORTS
from synth.live.packets import PACKET_RING, drop_first_packet, first_header, point_at_first_data, write_packet
from synth.live.resets import has_only_data_bytes, read_reset
from synth.midi.controls import CHANNELS
from synth.realtime.event import CAN_BE_LEARNED, EVENT, IS_NEWS, Kind
from synth.realtime.midi.message import (
    CONTROL_CHANGE,
    NOTE_OFF,
    NOTE_ON,
    PRESSURE,
    PROGRAM_CHANGE,
    SYSTEM,
    is_press,
    unpacked,
)
from synth.realtime.midi.records import CC
from synth.realtime.timeline import schedule

HELD_KINDS = (NOTE_OFF, CONTROL_CHANGE)  # of the message that lets go of each row of a port's `held`

_SONG_POSITION, _TICK, _START, _STOP, _ACTIVE_SENSING = 0xF2, 0xF8, 0xFA, 0xFC, 0xFE

_LIBRARY = record(
    jack_port_get_buffer=ADDRESS,
    jack_midi_get_event_count=ADDRESS,
    jack_midi_event_get=ADDRESS,
    jack_midi_clear_buffer=ADDRESS,
    jack_midi_event_write=ADDRESS,
    event=record(offset=UINT, size=LONG, address=ADDRESS),  # a jack_midi_event_t
    data=SPAN,  # the event's bytes
)
_PORT = record(address=ADDRESS, held=(BYTE, (len(HELD_KINDS), CHANNELS, 128)))
INPUTS = record(
    jack=_LIBRARY,
    ports=(_PORT, (MOST_PORTS,)),
    port_count=LONG,
    echoes=ECHOES,
    forwarded=PACKET_RING,
    forwarded_at_frame=LONG,  # Python has forwarded all that came before it
    returned=PACKET_RING,
    event=EVENT,
    data=SPAN,  # the bytes of the forwarded message in hand
    # Set for each period: a message at offset n is due on frame int(first_frame + n * frames_per_offset).
    first_frame=DOUBLE,
    frames_per_offset=DOUBLE,
)
THRU = record(jack=_LIBRARY, input=ADDRESS, output=ADDRESS)


@routine
def _event_count(jack: Record, buffer: int) -> int:
    return int(call_c(jack.jack_midi_get_event_count, (buffer,)) & INT_BITS) if buffer else 0


@routine
def _read_event(jack: Record, buffer: int, index: int) -> None:
    """Fills `jack.event` and `jack.data`."""
    has_failed = call_c(jack.jack_midi_event_get, (address_of(jack.event), buffer, index)) & INT_BITS
    jack.data.address, jack.data.count = jack.event.address, 0 if has_failed else jack.event.size


@routine
def _word_of(data: Array) -> int:
    """A whole channel or clock message as the timeline takes it. 0 for any other."""
    status, size = int(data[0]), 0
    if status & 0xF0 == PROGRAM_CHANGE or status & 0xF0 == PRESSURE:
        size = 2
    elif NOTE_OFF <= status < SYSTEM or status == _SONG_POSITION:
        size = 3
    elif status == _TICK or _START <= status <= _STOP:
        size = 1
    word = 0
    if len(data) == size and has_only_data_bytes(data[1:]):
        for index in range(size):
            word |= data[index] << 8 * index
    return word


@routine
def _follow_held(port: Record, word: int) -> None:
    """Notes the keys and pedals that are down, for Python to let go of if the port is unplugged."""
    kind, channel, number, value = unpacked(word)
    if kind in (NOTE_ON, NOTE_OFF):
        port.held[0, channel, number] = is_press(word)
    elif kind == CONTROL_CHANGE and (number == CC.SUSTAIN or number == CC.SOSTENUTO):
        port.held[1, channel, number] = value


@routine
def _schedule(mixer: Record, event: Record, frame: int) -> None:
    event.frame = frame
    schedule(mixer, event)


@routine
def _receive(inputs: Record, mixer: Record, port: int, data: Array, frame: int) -> None:
    if not len(data) or data[0] == _ACTIVE_SENSING:
        return
    word, event = _word_of(data), inputs.event
    if port < MOST_PORTS:  # forwarded ports have the numbers from there on
        _follow_held(inputs.ports[port], word)
    if not is_original(inputs.echoes, port, data, mixer.frames_delivered / mixer.sample_rate):
        return
    clear(event)
    flags = CAN_BE_LEARNED | IS_NEWS
    if not word:
        is_obeyed, position = read_reset(data, event), inputs.returned.written
        if is_obeyed:
            _schedule(mixer, event, frame)
        if not write_packet(inputs.returned, frame, port, data, is_obeyed):
            return
        word, flags = SYSTEM | position << 8, 0
    event.kind, event.index, event.target, event.word = Kind.MESSAGE.value, 0, flags, word
    _schedule(mixer, event, frame)


@routine
def take_midi(inputs: Record, mixer: Record, period_frames: int, period_s: float) -> None:
    """Schedules all that has come for this period. Call it before the period is rendered."""
    call(mixer.timeline.kernel, mixer, 0, 0)  # what Python has posted came earlier, so it goes first
    read_frame = min(acquire(inputs, "forwarded_at_frame"), mixer.frames_delivered)
    jack = inputs.jack
    for port in range(acquire(inputs, "port_count")):
        buffer = call_c(jack.jack_port_get_buffer, (inputs.ports[port].address, period_frames))
        for index in range(_event_count(jack, buffer)):
            _read_event(jack, buffer, index)
            frame = int(inputs.first_frame + min(jack.event.offset, period_frames - 1) * inputs.frames_per_offset)
            _receive(inputs, mixer, port, items(jack.data, BYTE), frame)
    written = acquire(inputs.forwarded, "written")
    while inputs.forwarded.read < written:
        header = first_header(inputs.forwarded)
        point_at_first_data(inputs.forwarded, inputs.data)
        _receive(inputs, mixer, header.port, items(inputs.data, BYTE), header.frame)
        drop_first_packet(inputs.forwarded)
    forget_originals(inputs.echoes, read_frame / mixer.sample_rate, period_s)


@functools.partial(Kernel, records=(UINT, THRU), result=INT)
def pass_through(frames: int, thru: Record) -> int:
    """The callback of the client that has the virtual port. It copies each message to its output."""
    jack = thru.jack
    if acquire(thru, "output"):
        target = call_c(jack.jack_port_get_buffer, (thru.output, frames))
        source = call_c(jack.jack_port_get_buffer, (thru.input, frames)) if acquire(thru, "input") else 0
        if target:
            call_c(jack.jack_midi_clear_buffer, (target,))
            for index in range(_event_count(jack, source)):
                _read_event(jack, source, index)
                call_c(jack.jack_midi_event_write, (target, jack.event.offset, jack.data.address, jack.data.count))
    return 0
