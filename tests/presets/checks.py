"""What every factory preset must do. `test_checks.py` shows each of these failing."""

import numpy as np
from mido import Message

from benchmarks.bank.levels import TARGET_DB, fall_db, k_weighted, loudest_db
from benchmarks.bank.roles import Course, Pitch
from benchmarks.bank.spectra import Spectrum
from benchmarks.bank.takes import RATE
from dsp.limiter import CEILING
from synth.formats import documents
from tests.presets.audition import LONGEST_TAIL_S, SHORT_HOLD_S
from tests.sound import control, rms

MS = RATE // 1000


def brightness(audio):
    return rms(np.diff(audio, 2, axis=0)) / rms(audio)


def is_described(audition):
    instrument = documents.read(audition.player.file)
    assert instrument.name and instrument.category and instrument.description, "name, category or description is empty"


def is_in_tune(audition):
    for take, most_cents in zip(audition.range, (10, 6, 10), strict=True):
        cents, doubt = Spectrum(take.held).tuning(take.hz, audition.role.pitch)
        assert not doubt, f"key {take.key}: {doubt}"
        assert abs(cents) < most_cents, f"key {take.key} is {cents:+.1f} cents off"


def has_the_common_loudness(audition):
    held = audition.middle.held
    for measure, level_db in (("RMS", loudest_db(held)), ("K-weighted", loudest_db(k_weighted(held)))):
        assert abs(level_db - TARGET_DB) <= 4, f"{measure}, key {audition.key} has {level_db:.1f} dB"


def carries_over_its_range(audition):
    for take in audition.range:
        level_db = loudest_db(take.held)
        assert -12 < level_db - TARGET_DB < 8, f"key {take.key} has {level_db:.1f} dB"


def has_no_offset(audition):
    for take in audition.whole_notes:
        offset = max(abs(side[: round(SHORT_HOLD_S * RATE)].mean()) for side in take.audio.T)
        assert offset < 3.5e-4, f"key {take.key} has a DC offset of {offset:.4f}"


def does_not_clip(audition):
    """Nor would three such notes whose peaks coincide."""
    for take in audition.whole_notes:
        peak = np.abs(take.audio).max()
        assert peak < CEILING / 3, f"key {take.key} peaks at {peak:.2f}"


def jump(audio, frame):
    """The size of a step within 5 ms after a frame, if it stands out from the sound's own edges nearby."""
    start, end = frame - 50 * MS, frame + 50 * MS
    nearby = np.pad(audio[max(start, 0) : end], ((max(-start, 0), max(end - len(audio), 0)), (0, 0)))
    edges = np.abs(np.diff(nearby, 3, axis=0)).max(axis=1) / 2
    at = 50 * MS - 3 + edges[50 * MS - 3 : 55 * MS].argmax()
    others = np.delete(edges, slice(at - MS // 4, at + MS // 4))
    return edges[at] if edges[at] > 3 * others.max() else 0


def starts_without_a_click(audition):
    for take in audition.whole_notes:
        size = jump(take.audio, np.argmax(take.audio.ravel() != 0) // 2) / np.abs(take.audio).max()
        assert size < 0.05, f"key {take.key} starts with a jump of {size:.0%} of its peak"


def ends_without_a_click(audition):
    for take in audition.whole_notes:
        peaks = np.abs(take.audio).reshape(-1, 2 * MS).max(axis=1)
        size = jump(take.audio, take.held_frames) / peaks.max()
        assert size < 0.02, f"key {take.key} jumps by {size:.0%} of its peak when it is let go"
        to_come = np.maximum.accumulate(peaks[::-1])[::-1]  # for each millisecond, the highest from then on
        cuts = np.flatnonzero((to_come[:-3] > 0.01 * peaks.max()) & (to_come[3:] < 0.03 * to_come[:-3]))
        assert not len(cuts), f"key {take.key} is cut off within 3 ms, at {cuts[0] / 1000} s"


def falls_silent(audition):
    for take in audition.whole_notes:
        assert take.has_ended, f"key {take.key} still sounds {LONGEST_TAIL_S} s after its release"


def decays(audition):
    for take in audition.range[1:]:  # the lowest strings ring on
        assert fall_db(take) > 6, f"key {take.key} has fallen only {fall_db(take):.1f} dB by its third second"


def sustains(audition):
    """An accent at the start is allowed."""
    for take in audition.range:
        assert fall_db(take) < 9, f"key {take.key} has fallen {fall_db(take):.1f} dB by its third second"


def answers_velocity(audition):
    soft, hard = audition.soft.held, audition.hard.held
    assert loudest_db(soft) < loudest_db(audition.middle.held[: len(soft)]) - 3, "a soft note is hardly quieter"
    assert brightness(hard) > 1.05 * brightness(soft), "a hard note is hardly brighter"


def answers_the_mod_wheel(audition):
    plain = audition.middle.held
    assert rms(audition.after(control(1, 127)) - plain) > 0.1 * rms(plain), "the wheel changes next to nothing"


def answers_mpe(audition):
    def played(*expression):
        return audition.after(*expression, hold_s=0.7, is_mpe=True)

    plain = played()
    for move in (Message("pitchwheel", channel=1, pitch=340), Message("aftertouch", channel=1, value=127)):
        assert rms(played(move) - plain) > 0.2 * rms(plain), f"{move.type} changes next to nothing"
    ratio = brightness(played(control(74, 127, 1))) / brightness(played(control(74, 0, 1)))
    assert ratio > 1.5, f"timbre (controller 74) makes it only {ratio:.2f} times as bright"


def checks_for(role):
    return [
        is_described,
        *[is_in_tune] * (role.pitch is not Pitch.NONE),
        has_the_common_loudness,
        carries_over_its_range,
        has_no_offset,
        does_not_clip,
        starts_without_a_click,
        ends_without_a_click,
        falls_silent,
        *{Course.STRUCK: [decays], Course.SUSTAINED: [sustains], Course.FREE: []}[role.course],
        answers_velocity,
        answers_the_mod_wheel,
        answers_mpe,
    ]
