"""`synth.analyze`, which `halosynth analyze` calls."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Literal, get_args

from dsp.analysis.partials import LONGEST_S
from dsp.analysis.stages import decays, find_loop_s
from dsp.data_file import FACTORY_PREFIX
from engines.morph.analysis_file import MOST_RECORDINGS, write_analysis
from synth.analysis.labels import dynamics_number, key_number, labels_of
from synth.analysis.placing import AnalyzedNote, placed, unique_names
from synth.analysis.presets import morph_settings, pad_settings
from synth.analysis.recording import analyzed
from synth.errors import SynthError
from synth.forks import delaying_forks
from synth.formats.text import replacing
from synth.formats.yaml_writer import yaml_text
from synth.library.catalog import YAML_SUFFIXES
from synth.model.instrument import FORMAT, MOST_LAYERS, Instrument
from synth.validation.problems import validated

Engine = Literal["morph", "pad"]
Sustain = Literal["auto", "loop", "decay"]

_SHORTEST_S = 0.1


def analysis_beside(preset: str | Path) -> Path:
    return Path(os.path.realpath(preset)).with_suffix(".partials.npz")


def _for_each(values: Any, count: int, what: str, read: Callable[[Any], Any]) -> list[Any]:
    """None, one value for all files, or one for each."""
    values = [] if values is None else [values] if isinstance(values, str | int | float) else list(values)
    if len(values) not in (0, 1, count):
        raise SynthError(f"there are {len(values)} {what} for {count} file(s): give one for all, or one for each")
    return [read(value) for value in values] * (count // len(values)) if values else [None] * count


def _check(paths: list[Path], output: Path, engine: str, sustain: str, longest_s: float) -> None:
    for what, value, choices in (("engine", engine, get_args(Engine)), ("sustain", sustain, get_args(Sustain))):
        if value not in choices:
            raise SynthError(f"the {what} must be one of {', '.join(choices)}, not `{value}`")
    if not _SHORTEST_S <= longest_s <= LONGEST_S:
        raise SynthError(f"a note's longest time must be from {_SHORTEST_S:g} to {LONGEST_S:g} s, not {longest_s:g}")
    if not 1 <= len(paths) <= (most := MOST_LAYERS if engine == "pad" else MOST_RECORDINGS):
        raise SynthError(f"give from 1 to {most} recordings, not {len(paths)}")
    if output.suffix.lower() not in YAML_SUFFIXES:
        raise SynthError(f"{output}: analyze writes YAML, so this name must end in .yaml")
    for target in (output, analysis_beside(output)):
        if target.exists() and any(path.exists() and path.samefile(target) for path in paths):
            raise SynthError(f"{target}: this file is an input too; choose another name for the output")


def _write(notes: list[AnalyzedNote], output: Path, engine: Engine) -> None:
    """Neither file takes its place until both are complete and the preset has been found valid."""
    with replacing(output) as preset, ExitStack() as stack:
        if engine == "pad":
            settings = trial = pad_settings(notes)
        else:
            name = analysis_beside(output).name
            analysis = stack.enter_context(replacing(analysis_beside(output)))
            with analysis.open("wb") as stream:
                write_analysis({note.name: note.partials for note in notes}, stream)
            settings = morph_settings(notes, f"./{name}" if name.startswith(("~", FACTORY_PREFIX)) else name)
            trial = morph_settings(notes, str(analysis))
        validated(Instrument, trial, str(output))
        preset.write_text(yaml_text({"format": FORMAT, "name": output.stem} | settings), encoding="utf-8", newline="\n")


@delaying_forks()
def analyze(
    files: str | Path | Sequence[str | Path],
    output: str | Path,
    *,
    engine: Engine = "morph",
    keys: int | str | Sequence[int | str] | None = None,
    dynamics: float | str | Sequence[float | str] | None = None,
    instruments: str | Sequence[str] | None = None,
    sustain: Sustain = "auto",
    longest_s: float = LONGEST_S,
    on_progress: Callable[[int], None] | None = None,
) -> list[AnalyzedNote]:
    """Writes a preset that plays recorded notes, one in each file, and for `morph` their analysis beside it.

    `keys`, `dynamics` and `instruments` overrule what the sound and the names say: one for all files, or one for each.
    `on_progress` hears how many files are done.
    """
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    _check(paths, Path(output), engine, sustain, longest_s)
    given_keys = _for_each(keys, len(paths), "keys", key_number)
    given_dynamics = _for_each(dynamics, len(paths), "dynamics", dynamics_number)
    given_instruments = _for_each(instruments, len(paths), "instruments", str)

    notes, labels = [], labels_of(paths)
    for index, (path, name) in enumerate(zip(paths, unique_names(paths), strict=True)):
        partials = analyzed(path, given_keys[index], longest_s)
        is_looped = sustain == "loop" or (sustain == "auto" and not decays(partials))
        instrument, key = given_instruments[index] or labels[index].instrument, given_keys[index] or round(partials.key)
        loop_s = find_loop_s(partials) if is_looped else None
        notes.append(AnalyzedNote(path, name, instrument, key, given_dynamics[index] or 0.0, loop_s, partials))
        if on_progress:
            on_progress(len(notes))
    notes = placed(notes, labels, keeps_dynamics=given_dynamics[0] is not None)
    _write(notes, Path(output), engine)
    return notes
