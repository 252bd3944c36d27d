"""Echo: two delay lines that feed themselves and each other.

input -> pan -> (+) -> damping -> delay -> cross -> output
                 ^------------ feedback ------'
"""

from typing import Literal

import numpy as np

from dsp.damping import damped, damper_at, damping_pole, dullness_of
from dsp.delay_line import DELAY_LINE, Tape, advance, delay_line, passes_for, read, write
from dsp.lanes import LANES, Lanes, load, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, SPAN, Record, items, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, number, pack
from dsp.quantum import QUANTUM, ramp
from dsp.scales import AUDIO_HZ, MILLISECONDS, SECONDS, SHARE
from dsp.tempo import NoteValue, beats_in, sync_setting
from effects.common.controls import controls, crossfade, follower, following, glide, has_changed, last_seen
from effects.common.stereo import PannedEffect, aim_pan, apply_pan
from effects.effect import EFFECT_BLOCK, Effect

_LONGEST_S = 2
_WIDEST_MS = 512
_SLOWEST_BEAT_S = 2
_LONGEST_SYNCED_S = 12
_JITTER = 0.003  # of a MIDI clock: a smaller change of tempo leaves the delay as it is
_FLOAT_ERROR = 2.0**-24  # the most that a FLOAT is off, as a share of its value

_NUMBERS = controls("pan", "cross", "right_cross", "feedback", "damping_hz", "delay_s", "offset_ms", "sample_rate")
_CONTROLS = controls("left", "right", "cross", "right_cross", "feedback", "pole")
_DELAYS = controls(frames=(FLOAT, 2))  # crossfaded, since a glide would bend the pitch
_SYNC = record(beat_frames=FLOAT, longest_frames=FLOAT)  # the first: at one beat a second
_PATCH = record(numbers=_NUMBERS, sync=_SYNC)
_STATE = record(
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    delay_goal=_DELAYS,
    delays=follower(_DELAYS),
    lines=(DELAY_LINE, 2),
    last_written=SPAN,
    offset_frames=FLOAT,
    synced_frames=FLOAT,
)


@inlined
def _heard(tape: Tape, frame: int, delays: tuple[int, int], fade: tuple[float, float]) -> Lanes:
    new = read(tape, frame, delays[1])
    if fade[0] == 1:
        return new
    old = read(tape, frame, delays[0])
    return old + (new - old) * ramp(fade[0], fade[1], frame)


@routine
def _follow_tempo(sync: Record, state: Record, beats_per_s: float) -> None:
    frames = min(sync.beat_frames / beats_per_s, sync.longest_frames)
    if abs(frames - state.synced_frames) > _JITTER * frames:
        state.synced_frames = frames
    for side in range(2):
        state.delay_goal.frames[side] = max(1, round(state.synced_frames + (2 * side - 1) * state.offset_frames))


@routine
def _derive(numbers: Record, state: Record) -> None:
    goal = state.goal
    aim_pan(goal, numbers.pan, 1.0)
    goal.cross, goal.right_cross, goal.feedback = numbers.cross, numbers.right_cross, numbers.feedback
    goal.pole = damping_pole(dullness_of(numbers.damping_hz), numbers.sample_rate)
    frames = np.float64(numbers.delay_s) * numbers.sample_rate
    state.offset_frames = offset_frames = numbers.offset_ms / 1000 * numbers.sample_rate
    # Rounds down, but 0.35 s at 48 kHz is 16,800 frames although the nearest FLOAT falls just short.
    slack_frames = 1e-3 + (frames + abs(offset_frames)) * _FLOAT_ERROR
    for side in range(2):
        state.delay_goal.frames[side] = max(1, int(frames + (2 * side - 1) * offset_frames + slack_frames))


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state)
    glide(state.goal, state.controls)
    if patch.sync.beat_frames:
        _follow_tempo(patch.sync, state, block.tempo.beats_per_s)
    else:
        block.longest_silence_s += patch.numbers.delay_s
    block.longest_silence_s += abs(patch.numbers.offset_ms) / 1000
    fade = crossfade(state.delay_goal, state.delays)
    apply_pan(block.audio, state.controls)

    before, now, old, new = state.controls.before, state.controls.now, state.delays.before, state.delays.now
    left_delays, right_delays = (int(old.frames[0]), int(new.frames[0])), (int(old.frames[1]), int(new.frames[1]))
    passes = passes_for(min(min(left_delays), min(right_delays)))
    left_cross, right_cross = (before.cross, now.cross), (before.right_cross, now.right_cross)
    feedbacks, damper = (before.feedback, now.feedback), damper_at(now.pole)
    left_tape, right_tape = advance(state.lines[0]), advance(state.lines[1])
    last_written = items(state.last_written, FLOAT)
    left_written, right_written = load(last_written, 0), load(last_written, LANES)
    for frame in range(0, QUANTUM, LANES):
        left_in, right_in = load(block.audio, (0, frame)), load(block.audio, (1, frame))
        left_earlier, right_earlier = left_written, right_written
        feedback = ramp(*feedbacks, frame)
        for _ in range(passes):
            left, right = _heard(left_tape, frame, left_delays, fade), _heard(right_tape, frame, right_delays, fade)
            difference = right - left
            left += difference * ramp(*left_cross, frame)
            right -= difference * ramp(*right_cross, frame)
            left_written = damped(damper, (left_in + feedback * left) * damper.passed, left_earlier)
            right_written = damped(damper, (right_in + feedback * right) * damper.passed, right_earlier)
            write(left_tape, frame, left_written)
            write(right_tape, frame, right_written)
            store(block.audio, (0, frame), left)
            store(block.audio, (1, frame), right)
    store(last_written, 0, left_written)
    store(last_written, LANES, right_written)


class Echo(PannedEffect):
    """Repeats that die away."""

    kernel = process
    has_tail = True

    type: Literal["echo"] = "echo"
    mix: float = inherited(Effect, "mix", 0.25)
    delay_s: float = number(
        0.35,
        0,
        _LONGEST_S,
        "Time from one repeat to the next.",
        "Delay",
        SECONDS.over(0, _LONGEST_S, "square"),
        front=True,
    )
    sync: NoteValue | None = sync_setting("delay_s")
    offset_ms: float = number(
        0,
        -_WIDEST_MS,
        _WIDEST_MS,
        "Added to the right delay, and taken from the left.",
        "Offset",
        MILLISECONDS.over(-500, 500),
        front=True,
    )
    feedback: float = number(
        0.4,
        -0.995,
        0.995,
        "Each repeat's gain against the one before; negative inverts it.",
        "Feedback",
        SHARE,
        front=True,
    )
    damping_hz: float | None = number(
        6000, 1, 1e6, "A low-pass at every repeat; null for none.", "Damping", AUDIO_HZ.over(200, 20000)
    )
    cross: float = number(
        0, 0, 1, "Share that each repeat takes from the other side: 1 with a `pan` is ping-pong.", "Cross", SHARE
    )
    right_cross: float | None = number(
        None, 0, 1, "The right side's share, if it differs from `cross`.", "Right cross", SHARE
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.sync:
            yield Inactive("delay_s", "Not with Sync")

    def patch(self, setup: Setup) -> np.ndarray:
        numbers = pack(
            self,
            _NUMBERS,
            right_cross=self.cross if self.right_cross is None else self.right_cross,
            damping_hz=self.damping_hz or 0,
            sample_rate=setup.sample_rate,
        )
        sync = beats_in(self.sync) * setup.sample_rate, self._longest_synced_s() * setup.sample_rate
        return pack(self, _PATCH, numbers=numbers, sync=sync)

    def _longest_synced_s(self) -> float:
        """0 without `sync`."""
        return min(beats_in(self.sync) * _SLOWEST_BEAT_S, _LONGEST_SYNCED_S)

    def state(self, setup: Setup) -> np.ndarray:
        longest_s = max(self._longest_synced_s(), _LONGEST_S) + _WIDEST_MS / 1000
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS),
            delays=following(setup, _DELAYS, time_s=0.03),
            lines=np.array([delay_line(setup, longest_s * setup.sample_rate) for _ in "LR"]),
            last_written=setup.memory(2 * LANES),
        )

    def longest_silence_s(self) -> float:
        return self._longest_synced_s() + 0.01
