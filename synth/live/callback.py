"""The drivers' callbacks, compiled: the audio thread goes from the driver to the renderer without touching Python."""

import functools

from dsp.native.kernel import Kernel, routine
from dsp.native.records import (
    ADDRESS,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    SPAN,
    UINT,
    Record,
    acquire,
    address_of,
    call,
    clear,
    items,
    publish,
    record,
    view,
)
from dsp.quantum import QUANTUM
from synth.live.foreign import call_c
from synth.live.midi_callback import INPUTS, take_midi
from synth.live.overload import GOVERNOR, STOPWATCH, govern, read_s
from synth.live.resampler import RESAMPLER, resample
from synth.realtime.records import MIXER
from synth.realtime.render import REQUEST

MOST_JACK_FRAMES = 8192  # a longer period is rendered in pieces

_JACK = record(
    jack_port_get_buffer=ADDRESS,
    jack_port_get_latency_range=ADDRESS,
    jack_port_set_latency_range=ADDRESS,
    ports=SPAN,
    buffer=SPAN,
    latency=record(least=UINT, most=UINT),  # a jack_latency_range_t
)
STREAM = record(
    render_kernel=ADDRESS,
    mixer=ADDRESS,
    request=REQUEST,
    audio=SPAN,  # interleaved, at the device's rate
    frame_s=DOUBLE,
    resampler=RESAMPLER,
    stopwatch=STOPWATCH,
    governor=GOVERNOR,
    frames=LONG,  # on the synthesizer's count: asked for so far, with those being rendered now. 0 before the first
    dropouts=LONG,
    shutdowns=LONG,
    is_retired=LONG,  # a driver that was given up for dead may yet wake, and must not render beside its successor
    delay_frames=LONG,  # by which live messages are put off: 0, or QUANTUM from the first block that does not fit
    mix_latency_frames=LONG,  # at the device's rate: from a message to its sound, as JACK is told
    stem_latency_frames=LONG,
    jack=_JACK,
    midi_inputs=ADDRESS,  # an INPUTS, or 0
)
_COUNTER = record(count=LONG)

_OUTPUT_UNDERFLOW = 4  # among PortAudio's status flags
_CONTINUE = 0
_CAPTURE_LATENCY = 0  # among JACK's modes
_MOST_LATENCY_FRAMES = 0xFFFFFFFF


@routine
def _check_fit(stream: Record, frames: int) -> None:
    """A block that ends within a quantum leaves up to 63 frames mixed ahead, which no message can reach any more."""
    if frames % QUANTUM or view(stream.mixer, MIXER).frames_delivered % QUANTUM:
        stream.delay_frames = QUANTUM


@routine
def _play(stream: Record, frames: int) -> None:
    mixer, request = view(stream.mixer, MIXER), stream.request
    stream.audio.count = frames * request.channels
    if stream.is_retired:
        clear(items(stream.audio, FLOAT))
        return
    publish(stream, "frames", mixer.frames_delivered + int(frames * stream.resampler.step))
    started_s = read_s(stream.stopwatch)
    if stream.resampler.table.count:
        resample(stream.resampler, stream.render_kernel, stream.mixer, request, items(stream.audio, FLOAT))
    else:
        request.audio = stream.audio
        call(stream.render_kernel, mixer, 0, request)
    govern(stream.governor, mixer, read_s(stream.stopwatch) - started_s, frames * stream.frame_s)


# `frames` and `status` are C's unsigned long, of which Windows has only these 32 bits.
@functools.partial(Kernel, records=(ADDRESS, ADDRESS, UINT, ADDRESS, UINT, STREAM), result=INT)
def fill(_input: int, output: int, frames: int, _times: int, status: int, stream: Record) -> int:
    """PortAudio's callback."""
    if status & _OUTPUT_UNDERFLOW and stream.frames > 0:  # what the server missed before we began is not ours
        publish(stream, "dropouts", stream.dropouts + 1)
    stream.audio.address = output
    _check_fit(stream, frames)
    _play(stream, frames)
    return _CONTINUE


@routine
def _take_jack_midi(stream: Record, frames: int) -> None:
    if acquire(stream, "midi_inputs") and not stream.is_retired:
        inputs, mixer, resampler = view(stream.midi_inputs, INPUTS), view(stream.mixer, MIXER), stream.resampler
        # The frame that the resampler has reached when it makes the period's first, plus a half for rounding.
        inputs.first_frame = mixer.frames_delivered + resampler.phase + resampler.step - 1 + stream.delay_frames + 0.5
        inputs.frames_per_offset = resampler.step
        take_midi(inputs, mixer, frames, frames * stream.frame_s)


@functools.partial(Kernel, records=(UINT, STREAM), result=INT)
def process(frames: int, stream: Record) -> int:
    """JACK's callback, which has a buffer for each channel."""
    jack, ports, done = stream.jack, items(stream.jack.ports, ADDRESS), 0
    _check_fit(stream, frames)
    _take_jack_midi(stream, int(frames))
    while done < frames:
        count = min(frames - done, MOST_JACK_FRAMES)
        _play(stream, count)
        audio = items(stream.audio, FLOAT)
        for channel in range(len(ports)):
            jack.buffer.address = call_c(jack.jack_port_get_buffer, (ports[channel], frames))
            jack.buffer.count = frames if jack.buffer.address else 0
            buffer = items(jack.buffer, FLOAT)
            for frame in range(min(count, len(buffer))):
                buffer[done + frame] = audio[frame * len(ports) + channel]
        done += count
    return _CONTINUE


@routine
def _latency_of(jack: Record, port: int, mode: int) -> tuple[int, int]:
    call_c(jack.jack_port_get_latency_range, (port, mode, address_of(jack.latency)))
    return int(jack.latency.least), int(jack.latency.most)


@routine
def _set_latency(jack: Record, port: int, mode: int, least: int, most: int) -> None:
    jack.latency.least, jack.latency.most = min(least, most), most
    call_c(jack.jack_port_set_latency_range, (port, mode, address_of(jack.latency)))


@functools.partial(Kernel, records=(UINT, STREAM), result=INT)
def report_latency(mode: int, stream: Record) -> int:
    """JACK's latency callback. It adds ours to what lies before the MIDI inputs, or behind the mix's outputs."""
    jack, outputs = stream.jack, items(stream.jack.ports, ADDRESS)
    inputs = view(acquire(stream, "midi_inputs"), INPUTS)
    input_count = acquire(inputs, "port_count") if address_of(inputs) else 0
    is_capture, least, most = mode == _CAPTURE_LATENCY, _MOST_LATENCY_FRAMES, 0
    for index in range(input_count if is_capture else min(len(outputs), 2)):
        low, high = _latency_of(jack, inputs.ports[index].address if is_capture else outputs[index], mode)
        least, most = min(least, low), max(most, high)
    for index in range(len(outputs) if is_capture else input_count):
        own = stream.stem_latency_frames if is_capture and index >= 2 else stream.mix_latency_frames
        _set_latency(jack, outputs[index] if is_capture else inputs.ports[index].address, mode, least + own, most + own)
    return _CONTINUE


@functools.partial(Kernel, records=(_COUNTER,), result=INT)
def count_notice(counter: Record) -> int:
    """Counts JACK's notices. In Python they would wait for the GIL, and the server with them."""
    publish(counter, "count", counter.count + 1)
    return _CONTINUE
