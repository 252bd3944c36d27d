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
