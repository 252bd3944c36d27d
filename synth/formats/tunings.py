"""A tuning from the files that a user names: a scale, a keyboard map, or both."""

from pathlib import Path
from typing import Any

from synth.errors import SynthError
from synth.formats import scala
from synth.formats.zyn import tuning as zyn
from synth.formats.zyn.tree import read_tree
from synth.model.tuning import Tuning, equal_tempered_hz

# With no map, Scala starts a scale on middle C, at its usual pitch.
_SCALA_REFERENCE = {"reference_key": 60, "reference_hz": round(equal_tempered_hz(60), 6)}


def read_tuning(scale_path: str | Path | None = None, keymap_path: str | Path | None = None) -> Tuning:
    """A .scl or .xsz file, or equal temperament; a .kbm file then replaces its keyboard map and reference."""
    fields = {} if scale_path is None else _scale(Path(scale_path))
    if keymap_path is not None:
        if Path(keymap_path).suffix.lower() in (".scl", ".xsz"):
            raise SynthError(f"{keymap_path}: this is a scale, where a keyboard map (.kbm) is expected")
        fields |= scala.read_keymap(keymap_path)
    return Tuning.model_validate(fields)


def _scale(path: Path) -> dict[str, Any]:
    suffix = path.suffix.lower()
    if suffix == ".xsz":
        root = read_tree(path)
        return zyn.tuning(root.branch("MICROTONAL") or root.refuse("there is no tuning in this file"))
    if suffix == ".kbm":
        raise SynthError(f"{path}: this is a keyboard map, where a scale (.scl or .xsz) is expected")
    return scala.read_scale(path) | _SCALA_REFERENCE
