"""Playing a synthesizer from a list of steps, and telling which keys it sounds."""

import numpy as np

from tests.sound import RATE, band_rms, cents, hz_of, pitch_hz

SINE = {"engine": "add", "amp_envelope": {"release_s": 0.02}}
# As near to a steady sine as each engine gets.
PURE = {
    "add": {"engine": "add"},
    "sub": {"engine": "sub", "harmonics": [1], "bandwidth_cents": 0.5},
    "pad": {"engine": "pad", "harmonics": [1], "bandwidth_cents": 0.5},
}


def perform(synth, *steps):
    """Sends the messages and renders the seconds between them. Returns the last stretch."""
    audio = None
    for step in steps:
        if isinstance(step, int | float):
            audio = synth.render(step)
        else:
            synth.send(step)
    return audio


def between(audio, from_s, to_s):
    return audio[round(from_s * RATE) : round(to_s * RATE)]


def key_of(audio):
    """The pitch, as a key of equal temperament with its fraction."""
    return 69 + cents(pitch_hz(audio), 440) / 100


def keys_heard(audio, among=range(48, 85)):
    """For sines. Tells whole tones apart in half a second."""
    levels = {key: band_rms(audio, hz_of(key - 0.2), hz_of(key + 0.2)) for key in among}
    return [key for key, level in levels.items() if level > max(1e-5, 0.1 * max(levels.values()))]


def key_track(audio):
    """The pitch of each cycle of a sine."""
    left = audio[:, 0].astype(float)
    rises = np.flatnonzero((left[:-1] < 0) & (left[1:] >= 0))
    crossings = rises + left[rises] / (left[rises] - left[rises + 1])
    return 69 + cents(RATE / np.diff(crossings), 440) / 100
