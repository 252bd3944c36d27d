"""Synthesises the recordings that the sampler's factory presets play: `python tools/make_samples.py [FOLDER]`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

RATE = 32000
TOP_HZ = 14000
VOICE_HZ = 220.0

# The first four formants in Hz, and the loudness. The tongue makes "l" quiet and dark.
SOUNDS = {
    "a": (800, 1200, 2800, 3700, 1),
    "e": (500, 1950, 2700, 3700, 0.9),
    "i": (310, 2400, 3000, 3800, 0.7),
    "u": (340, 760, 2600, 3600, 0.8),
    "l": (330, 1300, 2900, 3700, 0.35),
}
FORMANT_WIDTHS_HZ = (90, 110, 150, 220)


def clock(seconds: float) -> np.ndarray:
    return np.arange(round(seconds * RATE)) / RATE


def hz_of(key: float) -> float:
    return 440 * 2 ** ((key - 69) / 12)


def noise(random: np.random.Generator, frames: int, centre_hz: float, octaves: float) -> np.ndarray:
    """A bell-shaped band, with an RMS of 1."""
    hz = np.fft.rfftfreq(frames, 1 / RATE) + 1e-9
    band = np.exp(-((np.log2(hz / centre_hz) / octaves) ** 2))
    audio = np.fft.irfft(np.fft.rfft(random.normal(size=frames)) * band, frames)
    return audio / audio.std()


def resonance(hz: np.ndarray, centre_hz: np.ndarray, width_hz: float) -> np.ndarray:
    return centre_hz**2 / (centre_hz**2 - hz**2 + 1j * hz * width_hz)


def sung(time_s: np.ndarray, hz: float, formants: list[tuple[np.ndarray, float]]) -> np.ndarray:
    """Glottal pulses through moving formants, each a course and a width, at a steady level."""
    audio, power = np.zeros(len(time_s)), np.zeros(len(time_s))
    for number in range(1, int(9000 / hz)):
        shape = np.prod([resonance(np.array(number * hz), *formant) for formant in formants], axis=0)
        shape *= (1 + (number * hz / 2400) ** 4) / number**0.8  # the formants above these, and the pulse's own slope
        audio += (shape * np.exp(2j * np.pi * number * hz * time_s)).real
        power += np.abs(shape) ** 2
    return audio / np.sqrt(power)


def alleluia() -> np.ndarray:
    time_s = clock(2.0)
    score = [(0, "a"), (0.26, "a"), (0.34, "l"), (0.4, "l"), (0.46, "e"), (0.66, "e"), (0.73, "l"), (0.79, "l")]
    score += [(0.86, "u"), (1.14, "u"), (1.27, "i"), (1.31, "i"), (1.5, "a")]
    window = np.hanning(RATE // 25)
    *centres, loudness = (
        np.convolve(np.pad(course, len(window), "edge"), window / window.sum(), "same")[len(window) : -len(window)]
        for column in np.array([SOUNDS[name] for _, name in score]).T
        for course in [np.interp(time_s, [at_s for at_s, _ in score], column)]
    )
    voice = sung(time_s, VOICE_HZ, list(zip(centres, FORMANT_WIDTHS_HZ, strict=True)))
    return voice * loudness * -np.expm1(-time_s / 0.02)


def overtones() -> np.ndarray:
    """A throat singer's second and third formants join into one whistle, which climbs from harmonic 7 to 20."""
    time_s, hz = clock(1.5), VOICE_HZ / 2
    whistle_hz = hz * (7 + 13 * time_s / time_s[-1])
    steady = np.ones(len(time_s))
    return sung(time_s, hz, [(330 * steady, 260), (whistle_hz, 110), (whistle_hz * 1.02, 160), (3600 * steady, 400)])


def tape_flute(key: int, random: np.random.Generator) -> np.ndarray:
    """With a chiff, breath that pulses with the tone, and the flutter of a worn capstan."""
    time_s = clock(1.25)
    flutter_cents = 5 * np.sin(2 * np.pi * 5.6 * time_s) + 1.5 * noise(random, len(time_s), 14, 0.7)
    phases = 2 * np.pi * np.cumsum(hz_of(key) * 2 ** (flutter_cents / 1200)) / RATE
    tone = np.zeros(len(time_s))
    for number in range(1, min(int(TOP_HZ / hz_of(key)), 14)):
        level = (1 if number % 2 else 0.6) / number / (1 + (number * hz_of(key) / 1700) ** 2)
        level = (
            level * (1 + 0.04 * number * np.sin(2 * np.pi * 5.6 * time_s)) * np.expm1(-time_s * 60 / number**0.5) ** 2
        )
        tone += level * np.sin(number * phases + random.uniform(0, 2 * np.pi))
    breath = noise(random, len(time_s), 2200, 1.2) * (1 + 0.5 * np.sin(phases))
    return np.tanh(0.8 * tone) + breath * (0.004 + 2.5 * time_s * np.exp(-time_s / 0.02))


def struck(time_s: np.ndarray, modes: list[tuple[float, float, float]]) -> np.ndarray:
    """Each mode is a frequency, a level and the time in which it falls to 1/e."""
    return np.sum([level * np.exp(-time_s / s) * np.sin(2 * np.pi * hz * time_s) for hz, level, s in modes], axis=0)


def backwards_string() -> np.ndarray:
    time_s, hz = clock(1.3), hz_of(57)
    modes = [(n * hz, np.sin(n * 0.42) / n**0.8, 0.6 / (1 + n / 5)) for n in range(1, 45)]
    return (struck(time_s, modes) * -np.expm1(-time_s / 0.012) * (1 - (time_s / time_s[-1]) ** 6))[::-1]


def toy_piano(hardness: float, random: np.random.Generator) -> np.ndarray:
    """A steel rod, clamped at one end. No two blows land alike."""
    time_s, hz = clock(1.1), hz_of(72)
    overtones = [(2.0, 0.06, 0.2), (6.22, 0.55, 0.13), (6.27, 0.4, 0.16), (17.4, 0.35, 0.03)]
    modes = [(hz, 1, 0.3)] + [
        (hz * ratio, level * hardness * random.uniform(0.7, 1.3), s) for ratio, level, s in overtones
    ]
    tick = noise(random, len(time_s), 3000, 1) * np.exp(-time_s / 0.003) * 0.3 * hardness
    return (struck(time_s, modes) + tick) * (1 - time_s / time_s[-1]) ** 0.7


def key_knock(random: np.random.Generator) -> np.ndarray:
    time_s = clock(0.15)
    case = struck(time_s, [(185, 1, 0.02), (410, 0.8, 0.014), (760, 0.6, 0.008), (1320, 0.4, 0.005)])
    return case + 0.4 * noise(random, len(time_s), 1200, 1.5) * np.exp(-time_s / 0.004)


def samples() -> Iterator[tuple[str, np.ndarray]]:
    random = np.random.default_rng(1)
    yield "alleluia", alleluia()
    yield "overtones", overtones()
    for key in (57, 69, 81):
        yield f"tape-flute-{key}", tape_flute(key, random)
    yield "backwards-string", backwards_string()
    for name, hardness in (("soft", 0.3), ("hard-1", 1), ("hard-2", 1)):
        yield f"toy-piano-{name}", toy_piano(hardness, random)
    yield "toy-piano-knock", key_knock(random)


def main(folder: Path) -> None:
    for name, audio in samples():
        soundfile.write(folder / f"{name}.flac", 0.25 * audio / np.abs(audio).max(), RATE, "PCM_16")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "presets" / "data")
