"""PortAudio's callback, compiled: the audio thread goes from the driver to the renderer without touching Python."""

import functools

from dsp.native.kernel import Kernel
from dsp.native.records import ADDRESS, INT, LONG, UINT, Record, call, publish, record
from synth.core.render import REQUEST

STREAM = record(
    render_kernel=ADDRESS,
    engine=ADDRESS,
    request=REQUEST,
    frames=LONG,  # asked for so far, with those being rendered now
    dropouts=LONG,
)

_OUTPUT_UNDERFLOW = 4  # among PortAudio's status flags
_CONTINUE = 0


# `frames` and `status` are C's unsigned long, of which Windows has only these 32 bits.
@functools.partial(Kernel, records=(ADDRESS, ADDRESS, UINT, ADDRESS, UINT, STREAM), result=INT)
def fill(_input: int, output: int, frames: int, _times: int, status: int, stream: Record) -> int:
    if status & _OUTPUT_UNDERFLOW and stream.frames > 0:  # what the server missed before we began is not ours
        publish(stream, "dropouts", stream.dropouts + 1)
    publish(stream, "frames", stream.frames + frames)
    stream.request.audio.address = output
    stream.request.audio.count = 2 * frames
    call(stream.render_kernel, stream.engine, 0, stream.request)
    return _CONTINUE
