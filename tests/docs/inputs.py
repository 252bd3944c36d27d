"""The files that examples expect a reader to have."""

import fnmatch
import re
import shutil
from pathlib import Path

import numpy as np
import soundfile

from tests.command import SINE
from tests.needs import SHARED, need
from tests.songs import TICKS_PER_S, midi_file, track

ZYN = Path("/usr/share/zynaddsubfx")
NOTES = [f"sax-{key}-{mark}.wav" for key in ("C4", "C5") for mark in "pf"]
NOTES += [f"piano-{key}-{mark}.flac" for key in ("A3", "A4") for mark in "pf"]


def recording(file, rate=44100):
    """Two seconds of a bright middle C."""
    time_s = np.arange(2 * rate) / rate
    wave = sum(np.sin(2 * np.pi * 261.63 * number * time_s) / number for number in range(1, 12))
    soundfile.write(file, 0.1 * wave * np.minimum(1, 50 * np.minimum(time_s, 2 - time_s)), rate)


def _song(file):
    notes = [(0, "90 3C 64"), (0, "91 30 64"), (0, "99 24 64"), (TICKS_PER_S // 2, "80 3C 00"), (0, "81 30 00")]
    file.write_bytes(midi_file(track((0, "C1 21"), *notes, (0, "89 24 00"))))


def _copy(source):
    def make(file):
        need(source.exists(), f"{source} is absent")
        shutil.copy(source, file)

    return make


_MAKERS = {
    "song.mid": _song,
    "voice.wav": recording,
    "solo.yaml": lambda file: file.write_text(SINE),
    "31edo.scl": _copy(SHARED / "data/tunings/31edo.scl"),
    "meantone.kbm": _copy(SHARED / "data/tunings/31edo_meantone.kbm"),
    "0001-Sine Pad.xiz": _copy(ZYN / "banks/Pads/0001-Sine Pad.xiz"),
    "gig.xmz": _copy(ZYN / "examples/Arpeggio 1.xmz"),
} | {name: _copy(SHARED / "data/notes" / name) for name in NOTES}


def provide(example, folder):
    """Makes those that the example names, also by a wildcard or in a subfolder."""
    if "zynaddsubfx" in example:
        need(ZYN.exists(), "ZynAddSubFX's banks are not installed")
    for word in re.findall(r'(?<=")[\w -]+\.\w+(?=")|[\w*?/.-]+\.\w+', example):
        for name in fnmatch.filter(_MAKERS, Path(word).name):
            if not (file := folder / Path(word).with_name(name)).exists() and file.resolve().is_relative_to(folder):
                file.parent.mkdir(parents=True, exist_ok=True)
                _MAKERS[name](file)
