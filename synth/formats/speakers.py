"""Which channel of an audio file is which speaker."""

import math

import numpy as np

# By the count of channels, in the order of WAV and FLAC: front left and right, centre, low-frequency effects, back
# left, right and centre, side left and right.
_SPEAKERS = {
    1: "C",
    2: "L R",
    3: "L R C",
    4: "L R BL BR",
    5: "L R C BL BR",
    6: "L R C LFE BL BR",
    7: "L R C LFE BC SL SR",
    8: "L R C LFE BL BR SL SR",
}
_OGG_ORDER = ("L", "C", "R", "SL", "SR", "BL", "BR", "BC", "LFE")


def _speakers(channels: int) -> list[str]:
    """Where no layout is usual, the channels are taken to be unrelated, and each is like a centre."""
    return _SPEAKERS.get(channels, "C " * channels).split()


def stereo_pairs(channels: int) -> list[tuple[int, int]]:
    """Each left channel with its right one, and each other channel with itself."""
    speakers = enumerate(_speakers(channels))
    return [(at, at + name.endswith("L")) for at, name in speakers if not name.endswith("R")]


def ogg_order(channels: int) -> list[int]:
    """For each channel of an Ogg file, its place in a WAV file."""
    speakers = _speakers(channels)
    return sorted(range(channels), key=lambda at: _OGG_ORDER.index(speakers[at]))


def downmix(channels: int, to_channels: int) -> np.ndarray:
    """The matrix to stereo by ITU-R BS.775, or to the mean of that."""

    def gains(name: str) -> tuple[float, float]:
        gain = 0 if name == "LFE" else 1 if name in ("L", "R") else math.sqrt(0.5)
        return gain * (not name.endswith("R")), gain * (not name.endswith("L"))

    stereo = np.array([gains(name) for name in _speakers(channels)], np.float32)
    return stereo if to_channels == 2 else stereo.mean(axis=1, keepdims=True)
