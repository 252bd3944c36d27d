import numpy as np

from synth.live.clock import FrameClock

RATE, BUFFER = 48000, 2048


def test_every_moment_is_delayed_by_one_buffer_so_spacing_survives():
    clock, moments = FrameClock(RATE), np.arange(0, RATE, 24)
    asked = (moments // BUFFER + 1) * BUFFER
    frames = np.array([clock.frame(int(count), moment / RATE) for count, moment in zip(asked, moments, strict=True)])
    assert np.all(frames >= asked)
    assert np.abs(frames - moments - BUFFER).max() <= 24


def test_a_stalled_device_does_not_push_messages_into_the_future():
    clock = FrameClock(RATE)
    clock.frame(BUFFER, 0.0)
    assert clock.frame(BUFFER, 10.0) == 2 * BUFFER


def test_it_never_goes_back_after_the_reader_has_missed_some_buffers():
    clock = FrameClock(RATE)
    note_on = [clock.frame(4 * BUFFER, now_s) for now_s in (0.0, 1.0)][-1]
    assert clock.frame(5 * BUFFER, 1.0) >= note_on


def test_what_was_rendered_before_the_device_began_is_no_buffer():
    clock = FrameClock(RATE, frames_asked=60 * RATE)
    clock.frame(60 * RATE + BUFFER, 0.0)
    assert clock.frame(60 * RATE + BUFFER, 10.0, delay_frames=64) == 60 * RATE + 2 * BUFFER + 64
