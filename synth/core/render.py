"""The one renderer, which both the device's callback and `Synth.render` call."""

from dsp.lanes import LANES, load, shuffler, store
from dsp.native.denormals import FLUSH_DENORMALS, float_mode, set_float_mode
from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, SPAN, Array, Record, call, items, publish, record
from dsp.quantum import QUANTUM
from synth.core.mixer import mix_quantum
from synth.core.records import ENGINE

REQUEST = record(audio=SPAN)  # to fill with interleaved stereo

_first_frames = shuffler(0, 8, 1, 9, 2, 10, 3, 11)
_last_frames = shuffler(4, 12, 5, 13, 6, 14, 7, 15)


@routine
def _interleave(mix: Array, first: int, audio: Array, start: int, count: int) -> None:
    whole = count - count % LANES
    for frame in range(0, whole, LANES):
        left, right = load(mix, (0, first + frame)), load(mix, (1, first + frame))
        store(audio, 2 * (start + frame), _first_frames(left, right))
        store(audio, 2 * (start + frame) + LANES, _last_frames(left, right))
    for frame in range(whole, count):
        audio[2 * (start + frame)], audio[2 * (start + frame) + 1] = mix[0, first + frame], mix[1, first + frame]


@kernel(ENGINE, REQUEST, REQUEST)
def render(engine: Record, _: Record, request: Record) -> None:
    callers_mode = float_mode()
    set_float_mode(callers_mode | FLUSH_DENORMALS)
    audio = items(request.audio, FLOAT)
    frames, done = len(audio) // 2, 0
    while done < frames:
        left_over = engine.frames_mixed - engine.frames_delivered - done
        if not left_over:
            call(engine.events_kernel, engine, 0, 0)
            mix_quantum(engine)
            left_over = QUANTUM
        count = min(left_over, frames - done)
        _interleave(engine.mix, QUANTUM - left_over, audio, done, count)
        done += count
    publish(engine, "frames_delivered", engine.frames_delivered + frames)
    set_float_mode(callers_mode)
