"""A PADsynth layer's tables as looped WAV files, for samplers."""

import math
import struct
from pathlib import Path

import numpy as np
import soundfile

from dsp.quantum import REFERENCE_RATE
from engines.common.source import LAYER_RMS
from engines.pad.model import PadLayer
from synth.errors import SynthError
from synth.formats.text import replacing


def export_tables(layer: PadLayer, folder: str | Path, name: str = "table", seed: int = 0) -> list[Path]:
    """Writes one 24-bit file for each table, from the lowest up, and gives their paths. It makes the folder."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SynthError(f"{folder}: cannot make this folder: {error.strerror}") from None
    paths: list[Path] = []
    for base_hz, samples in layer.loops(seed):
        key = 69 + 12 * math.log2(base_hz / 440)
        if not 0 <= key < 128:
            continue  # a file could not name its pitch
        frames = np.stack((samples, np.roll(samples, len(samples) // 2)), axis=1) if layer.stereo else samples
        paths.append(Path(folder) / f"{name}-{len(paths) + 1:02}-{base_hz:.0f}hz.wav")
        with replacing(paths[-1]) as temporary, temporary.open("rb+") as file:
            soundfile.write(file, frames * LAYER_RMS, REFERENCE_RATE, subtype="PCM_24", format="WAV")
            file.seek(0, 2)
            file.write(_sampler_chunk(key, len(frames)))
            riff_bytes = file.tell() - 8
            file.seek(4)
            file.write(struct.pack("<I", riff_bytes))
    return paths


def _sampler_chunk(key: float, frame_count: int) -> bytes:
    """The root key with its fraction of a semitone, and one endless forward loop over the whole file."""
    root_key, fraction = divmod(int(key * 2**32), 2**32)
    header = struct.pack("<8x3I8x2I", round(1e9 / REFERENCE_RATE), root_key, fraction, 1, 0)
    loop = struct.pack("<8x2I8x", 0, frame_count - 1)
    return b"smpl" + struct.pack("<I", len(header + loop)) + header + loop
