"""Makes the vocoder's phrase: `python tools/make_we_are_halosynth.py [FOLDER]`.

The formant engine says it, one sound of speech after another.
"""

import sys
from pathlib import Path

import soundfile
from mido import Message

from synth import Synth

RATE = 24000
LENGTH_S = 2  # a bar at 120 beats a minute
OFF = -120

# Seconds to get there and to stay; three formants in Hz; the levels of the first, the upper ones and the hiss; noise.
SOUNDS = [
    ("rest", 0, 0, (290, 620, 2150), (-40, -60, OFF), 0),
    ("w", 0.02, 0.03, (290, 620, 2150), (-6, -18, OFF), 0),
    ("ee", 0.08, 0.11, (300, 2200, 2950), (-1, -11, OFF), 0),
    ("ah", 0.11, 0.10, (720, 1150, 2500), (0, -4, OFF), 0),
    ("r", 0.09, 0.03, (480, 1250, 1600), (-3, -9, OFF), 0),
    ("h", 0.04, 0.06, (520, 1750, 2500), (-24, -15, -36), 1),
    ("eh", 0.03, 0.08, (540, 1800, 2520), (0, -7, OFF), 0),
    ("ey", 0.09, 0.02, (360, 2120, 2700), (-1, -10, OFF), 0),
    ("l", 0.05, 0.04, (330, 1050, 2850), (-6, -21, OFF), 0),
    ("oh", 0.03, 0.07, (540, 1000, 2400), (0, -6, OFF), 0),
    ("oo", 0.09, 0.01, (410, 880, 2400), (-2, -10, OFF), 0),
    ("s", 0.04, 0.11, (320, 1400, 2600), (-50, -40, -11), 1),
    ("ih", 0.03, 0.14, (410, 1900, 2580), (0, -8, OFF), 0),
    ("n", 0.04, 0.11, (260, 1450, 2550), (-5, -29, OFF), 0),
    ("th", 0.04, 0.10, (320, 1300, 2550), (-46, -33, -23), 1),
    ("end", 0.06, 0, (320, 1300, 2550), (OFF, OFF, OFF), 1),
]


def formants(centres_hz: tuple[int, ...], levels_db: tuple[int, ...]) -> list[dict[str, int]]:
    first_db, upper_db, hiss_db = levels_db
    peaks = [
        (centres_hz[0], 170, first_db),
        (centres_hz[1], 240, upper_db),
        (centres_hz[2], 320, upper_db - 7),
        (3500, 450, upper_db - 13),
        (6500, 3000, hiss_db),
        (0, 700, first_db - 15),
    ]
    return [{"hz": hz, "bandwidth_hz": width_hz, "gain_db": max(gain_db, OFF)} for hz, width_hz, gain_db in peaks]


def envelope(name: str, levels: list[float]) -> dict[str, object]:
    """One level for each sound."""
    points = [(time_s, level) for sound, level in zip(SOUNDS, levels, strict=True) for time_s in sound[1:3]]
    return {"name": name, "curve": "linear", "points": [*points, (LENGTH_S, levels[-1])]}


def main(folder: Path) -> None:
    layer = {
        "engine": "formant",
        "own_vowels": [{"name": name, "formants": formants(hz, db)} for name, _, _, hz, db, _ in SOUNDS],
        "vowels": [sound[0] for sound in SOUNDS],
        "glide_s": 0.004,
        "stereo": False,
    }
    courses = {"position": [at / (len(SOUNDS) - 1) for at in range(len(SOUNDS))], "noise": [s[-1] for s in SOUNDS]}
    instrument = {
        "layers": [layer],
        "envelopes": [envelope(name, levels) for name, levels in courses.items()],
        "modulation": [{"source": name, "target": f"layers.0.{name}", "amount": 1} for name in courses],
    }
    synth = Synth(RATE, seed=1)
    synth.set("parts.0.instrument", instrument)
    synth.send(Message("note_on", note=45, velocity=127))
    soundfile.write(folder / "we-are-halosynth.flac", synth.render(LENGTH_S)[:, 0], RATE, "PCM_16")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "presets" / "data")
