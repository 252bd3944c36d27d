"""What takes long to render, kept in the user's cache folder."""

import hashlib
from collections.abc import Callable
from pathlib import Path

import numpy as np
import platformdirs

from synth.formats.text import replacing

FOLDER = platformdirs.user_cache_path("halosynth") / "bank"


def cached_file(recipe: bytes, suffix: str, write: Callable[[Path], object]) -> Path:
    file = FOLDER / (hashlib.sha256(recipe).hexdigest()[:24] + suffix)
    if not file.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        with replacing(file) as temporary:
            write(temporary)
    return file


def cached_arrays(recipe: bytes, make: Callable[[], tuple[np.ndarray, ...]]) -> tuple[np.ndarray, ...]:
    with np.load(cached_file(recipe, ".npz", lambda file: np.savez(file, *make()))) as arrays:
        return tuple(arrays.values())
