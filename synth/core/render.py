"""The one renderer, which both the device's callback and `Synth.render` call."""

from dsp.lanes import LANES, load, store, weave_high, weave_low
from dsp.native.denormals import FLUSH_DENORMALS, float_mode, set_float_mode
from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, LONG, SPAN, Array, Record, call, items, publish, record
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS
from synth.core.mixer import mix_quantum
from synth.core.records import ENGINE
from synth.core.tape import TAPE_FRAMES

# Interleaved audio to fill: the mix, and if there are more than two channels, as many of the stems as fit.
REQUEST = record(audio=SPAN, channels=LONG)


@routine
def _interleave(mix: Array, first: int, audio: Array, start: int, count: int) -> None:
    whole = count - count % LANES
    for frame in range(0, whole, LANES):
        left, right = load(mix, (0, first + frame)), load(mix, (1, first + frame))
        store(audio, 2 * (start + frame), weave_low(left, right))
        store(audio, 2 * (start + frame) + LANES, weave_high(left, right))
    for frame in range(whole, count):
        audio[2 * (start + frame)], audio[2 * (start + frame) + 1] = mix[0, first + frame], mix[1, first + frame]


@routine
def _interleave_stems(engine: Record, first: int, audio: Array, start: int, count: int, channels: int) -> None:
    stems = items(engine.stems, BUS)
    for channel in range(channels):
        stem, side = channel // 2 - 1, channel % 2
        for frame in range(count):
            sample = engine.mix[side, first + frame] if stem < 0 else 0.0
            if 0 <= stem < len(stems):
                sample = stems[stem].audio[side, first + frame]
            audio[(start + frame) * channels + channel] = sample


@routine
def _next_quantum(engine: Record) -> None:
    call(engine.events_kernel, engine, 0, 0)
    mix_quantum(engine)
    if engine.tape.count:
        _interleave(engine.mix, 0, items(engine.tape, FLOAT), engine.frames_mixed % TAPE_FRAMES, QUANTUM)
    publish(engine, "frames_mixed", engine.frames_mixed + QUANTUM)


@kernel(ENGINE, REQUEST, REQUEST)
def render(engine: Record, _: Record, request: Record) -> None:
    callers_mode = float_mode()
    set_float_mode(callers_mode | FLUSH_DENORMALS)
    audio = items(request.audio, FLOAT)
    channels = max(request.channels, 2)
    frames, done = len(audio) // channels, 0
    while done < frames:
        left_over = engine.frames_mixed - engine.frames_delivered - done
        if not left_over:
            _next_quantum(engine)
            left_over = QUANTUM
        count = min(left_over, frames - done)
        if channels == 2:
            _interleave(engine.mix, QUANTUM - left_over, audio, done, count)
        else:
            _interleave_stems(engine, QUANTUM - left_over, audio, done, count, channels)
        done += count
    publish(engine, "frames_delivered", engine.frames_delivered + frames)
    set_float_mode(callers_mode)
