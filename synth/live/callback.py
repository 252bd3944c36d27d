"""The drivers' callbacks, compiled: the audio thread goes from the driver to the renderer without touching Python."""

import functools
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from dsp.native.kernel import Kernel, routine
from dsp.native.records import (
    ADDRESS,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    SPAN,
    UINT,
    Lowered,
    Record,
    call,
    clear,
    items,
    publish,
    record,
    view,
)
from synth.live.overload import GOVERNOR, STOPWATCH, govern, read_s
from synth.live.resampler import RESAMPLER, resample
from synth.realtime.records import MIXER
from synth.realtime.render import REQUEST

MOST_JACK_FRAMES = 8192  # that are rendered in one piece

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
    jack_buffer_function=ADDRESS,
    jack_ports=SPAN,
    jack_buffer=SPAN,
)
_COUNTER = record(count=LONG)

_OUTPUT_UNDERFLOW = 4  # among PortAudio's status flags
_CONTINUE = 0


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
    """PortAudio's."""
    if status & _OUTPUT_UNDERFLOW and stream.frames > 0:  # what the server missed before we began is not ours
        publish(stream, "dropouts", stream.dropouts + 1)
    stream.audio.address = output
    _play(stream, frames)
    return _CONTINUE


@intrinsic
def _port_buffer(_: Any, function: Any, port: Any, frames: Any) -> Lowered:
    """Calls `jack_port_get_buffer`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function_type = ir.FunctionType(cgutils.intp_t, [cgutils.intp_t, cgutils.int32_t])
        return builder.call(builder.inttoptr(values[0], function_type.as_pointer()), values[1:])

    return types.int64(types.int64, types.int64, types.uint32), generate


@functools.partial(Kernel, records=(UINT, STREAM), result=INT)
def process(frames: int, stream: Record) -> int:
    """JACK's, which has a buffer for each channel."""
    ports, done = items(stream.jack_ports, ADDRESS), 0
    while done < frames:
        count = min(frames - done, MOST_JACK_FRAMES)
        _play(stream, count)
        audio = items(stream.audio, FLOAT)
        for channel in range(len(ports)):
            stream.jack_buffer.address = _port_buffer(stream.jack_buffer_function, ports[channel], frames)
            stream.jack_buffer.count = frames if stream.jack_buffer.address else 0
            buffer = items(stream.jack_buffer, FLOAT)
            for frame in range(min(count, len(buffer))):
                buffer[done + frame] = audio[frame * len(ports) + channel]
        done += count
    return _CONTINUE


@functools.partial(Kernel, records=(_COUNTER,), result=INT)
def tally(counter: Record) -> int:
    """For JACK's notices. In Python they would wait for the GIL, which rtmidi holds while it waits for the server."""
    publish(counter, "count", counter.count + 1)
    return _CONTINUE
