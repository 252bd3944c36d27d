"""What both synthesizers are asked to play. A phrase is a list of (steps to wait, message)."""

import random

from mido import Message


def on(key, velocity, channel=0):
    return Message("note_on", note=key, velocity=velocity, channel=channel)


def off(key, channel=0):
    return Message("note_off", note=key, channel=channel)


def cc(control, value, channel=0):
    return Message("control_change", control=control, value=value, channel=channel)


def bend(amount):
    return Message("pitchwheel", pitch=amount)


def silence(after, channels=1):
    return [(after if channel == 0 else 0, cc(120, 0, channel)) for channel in range(channels)]


def chord(keys, steps):
    """All keys down together, held for `steps`, then a tail."""
    down = [(0, on(key, 90)) for key in keys]
    up = [(steps if index == 0 else 0, off(key)) for index, key in enumerate(keys)]
    return down + up + silence(4)


def sweep(keys):
    """One short note on each key in turn: for drum kits and splits."""
    return [event for key in keys for event in ((0, on(key, 100)), (1, off(key)))] + silence(4)


def song(seed, steps=48):
    """Sixteen channels, each with a two-note line of its own."""
    rng, events = random.Random(seed), []
    for channel in range(16):
        now = rng.randrange(3)
        while (end := now + rng.choice((4, 6, 8, 12))) < steps:
            root = 36 + channel * 2 + rng.randrange(12)
            for key in (root, root + 7):
                events += [(now, 1, on(key, rng.randrange(60, 110), channel)), (end, 0, off(key, channel))]
            now = end
    events.sort(key=lambda event: event[:2])
    times = [0] + [time for time, _, _ in events]
    return [(time - before, message) for before, (time, _, message) in zip(times, events, strict=False)] + silence(
        4, 16
    )


PHRASES = {
    "notes": [
        (0, on(40, 110)), (11, off(40)),
        (4, on(60, 70)), (0, on(67, 70)), (13, off(60)), (0, off(67)),
        (4, on(81, 100)), (7, off(81)), *silence(11),
    ],
    "controllers": [
        (0, on(57, 100)), (4, bend(8191)), (5, bend(0)), (0, cc(74, 30)), (5, cc(71, 100)), (0, cc(1, 127)),
        (5, cc(64, 127)), (0, off(57)), (1, cc(74, 64)), (0, cc(71, 64)), (0, cc(75, 110)), (0, cc(76, 40)),
        (0, on(64, 80)), (5, off(64)), (1, cc(11, 60)), (4, cc(10, 10)), (4, cc(64, 0)), (0, cc(11, 127)),
        (2, cc(10, 64)), (0, cc(75, 64)), (0, cc(76, 127)), (0, cc(1, 64)), (0, cc(65, 127)),
        (0, on(60, 90)), (4, on(62, 90)), (1, off(60)), (5, off(62)), (0, cc(65, 0)), *silence(4),
    ],
    "keys": sweep(range(35, 82)),
    "chord": chord([36, 43, 48, 52, 55, 60, 64, 67, 71, 74, 79, 84], 18),
    "song": song(seed=1),
}  # fmt: skip
