"""`halosynth analyze`"""

from pathlib import Path
from typing import Annotated, Literal

import typer

from synth.cli import console

_EACH = "Give it once for all files, or once for each in their order."


def analyze(
    files: Annotated[list[Path], typer.Argument(help="Audio files, each with one note.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The .yaml file to write.")],
    engine: Annotated[
        Literal["morph", "pad"], typer.Option(help="morph resynthesises the notes; pad takes their harmonics.")
    ] = "morph",
    key: Annotated[list[str] | None, typer.Option(help=f"The note's key, such as 60 or C4. {_EACH}")] = None,
    dynamics: Annotated[list[str] | None, typer.Option(help=f"From ppp to fff, or from 0 to 1. {_EACH}")] = None,
    instrument: Annotated[list[str] | None, typer.Option(help=f"A name that its notes share. {_EACH}")] = None,
    sustain: Annotated[
        Literal["auto", "loop", "decay"], typer.Option(help="Whether held notes loop or die away.")
    ] = "auto",
    longest: Annotated[float, typer.Option(metavar="SECONDS", help="How much of each note to keep.")] = 20,
) -> None:
    """Turn recorded notes into an instrument that morphs between them."""
    from synth.analysis import analyze as analysis
    from synth.cli.progress import working

    with working() as display:
        notes = analysis.analyze(
            files,
            output,
            engine=engine,
            keys=key,
            dynamics=dynamics,
            instruments=instrument,
            sustain=sustain,
            longest_s=longest,
            on_progress=display.bar("Analysing", len(files)),
        )
    rows = [
        (
            note.path.name,
            note.instrument or "-",
            str(note.key),
            f"{round(100 * (note.partials.key - note.key)):+}",
            f"{note.dynamics:g}",
            str(len(note.partials.ratios)),
            "loops" if note.loop_s else "decays",
        )
        for note in notes
    ]
    console.say_table([("file", "instrument", "key", "cents", "dynamics", "partials", "when held"), *rows])
    beside = f", and {analysis.analysis_beside(output).name} beside it" if engine == "morph" else ""
    console.say(f"Wrote {output}{beside}")
