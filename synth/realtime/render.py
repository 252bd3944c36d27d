"""The one renderer, which both the device's callback and `Synth.render` call."""

from dsp.lanes import LANES, load, store, weave_high, weave_low
from dsp.native.denormals import FLUSH_DENORMALS, float_mode, set_float_mode
from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, LONG, SPAN, Array, Record, call, items, publish, record
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS
from synth.realtime.mixer import mix_quantum
from synth.realtime.records import MIXER, TAPE_FRAMES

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
def _interleave_stems(mixer: Record, first: int, audio: Array, start: int, count: int, channels: int) -> None:
    stems = items(mixer.stems, BUS)
    for channel in range(channels):
        stem, side = channel // 2 - 1, channel % 2
        for frame in range(count):
            sample = mixer.mix[side, first + frame] if stem < 0 else 0.0
            if 0 <= stem < len(stems):
                sample = stems[stem].audio[side, first + frame]
            audio[(start + frame) * channels + channel] = sample


@routine
def _next_quantum(mixer: Record) -> bool:
    """False if an event in it waits for Python."""
    mixer.timeline.end_frame = mixer.frames_mixed + QUANTUM
    call(mixer.timeline.kernel, mixer, 0, 0)
    if mixer.timeline.is_waiting:
        return False
    mix_quantum(mixer)
    if mixer.tape.count:
        _interleave(mixer.mix, 0, items(mixer.tape, FLOAT), mixer.frames_mixed % TAPE_FRAMES, QUANTUM)
    publish(mixer, "frames_mixed", mixer.frames_mixed + QUANTUM)
    return True


@kernel(MIXER, REQUEST, REQUEST)
def render(mixer: Record, _: Record, request: Record) -> None:
    """Offline it stops short where Python has a report to deal with."""
    callers_mode = float_mode()
    set_float_mode(callers_mode | FLUSH_DENORMALS)
    audio = items(request.audio, FLOAT)
    channels = max(request.channels, 2)
    frames, done = len(audio) // channels, 0
    while done < frames:
        left_over = mixer.frames_mixed - mixer.frames_delivered - done
        if not left_over:
            if not _next_quantum(mixer):
                break
            left_over = QUANTUM
        count = min(left_over, frames - done)
        if channels == 2:
            _interleave(mixer.mix, QUANTUM - left_over, audio, done, count)
        else:
            _interleave_stems(mixer, QUANTUM - left_over, audio, done, count, channels)
        done += count
    publish(mixer, "frames_delivered", mixer.frames_delivered + done)
    set_float_mode(callers_mode)
