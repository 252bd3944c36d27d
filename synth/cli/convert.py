"""`halosynth convert`"""

from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console, targets
from synth.cli.completion import preset_names
from synth.errors import SynthError

_FOREIGN_SUFFIXES = (".xiz", ".xiy", ".xmz")


def convert(
    source: Annotated[
        str,
        typer.Argument(
            help="A .xiz, .xiy or .xmz file, a folder of them, or a preset's name.", autocompletion=preset_names
        ),
    ],
    target: Annotated[Path, typer.Argument(help="A .yaml file, or a folder.")],
) -> None:
    """Write an instrument or session as YAML that holds only what differs from the defaults."""
    if source and Path(source).is_dir():
        _convert_folder(Path(source), target)
        return
    from synth.library import catalog

    file = catalog.resolve(source)
    target = target / f"{catalog.factory_name(file) or file.stem}.yaml" if target.is_dir() else target
    targets.protect([file], [target])
    if target.suffix.lower() not in catalog.YAML_SUFFIXES:
        raise SynthError(f"{target}: convert writes YAML, so this name must end in .yaml")
    _convert_file(file, target)
    console.say(f"Wrote {target}")


def _convert_file(source: Path, target: Path) -> None:
    from synth.formats import documents
    from synth.library import catalog
    from synth.model.session import Session
    from synth.studio.sounds import moved_session

    model = catalog.read(source)
    documents.write(moved_session(model, source, target) if isinstance(model, Session) else model, target)


def _convert_folder(source: Path, target: Path) -> None:
    """Converts a folder with its subfolders. A file that fails does not stop the others."""
    from synth.cli.progress import working

    files = sorted(path for path in source.rglob("*") if _is_foreign(path))
    if not files:
        raise SynthError(f"{source}: there is no {', '.join(_FOREIGN_SUFFIXES)} file in this folder")
    outputs = [target / name for name in _yaml_names([file.relative_to(source) for file in files])]
    targets.protect(files, outputs)
    targets.make_folder(target)
    failures = 0
    with working() as display:
        show_done = display.bar(str(source), len(files))
        for done, (file, output) in enumerate(zip(files, outputs, strict=True), 1):
            try:
                targets.make_folder(output.parent)
                _convert_file(file, output)
            except SynthError as error:
                console.show_error(error)
                failures += 1
            show_done(done)
    console.say(f"Wrote {console.counted(len(files) - failures, 'file')} to {target}")
    if failures:
        raise SynthError(f"{console.counted(failures, 'file')} could not be converted")


def _is_foreign(path: Path) -> bool:
    is_resource_fork = path.name.startswith("._")  # macOS leaves one beside each file that it copies
    return path.suffix.lower() in _FOREIGN_SUFFIXES and not is_resource_fork and not path.is_dir()


def _yaml_names(files: list[Path]) -> list[Path]:
    """Yoshimi may keep an instrument in two formats: the second keeps its suffix, as in `Piano.xiz.yaml`."""
    names: dict[str, Path] = {}
    for file in files:
        name = file.with_suffix(".yaml")
        while str(name).casefold() in names:
            name = name.with_suffix(f"{file.suffix}.yaml")
        names[str(name).casefold()] = name
    return list(names.values())
