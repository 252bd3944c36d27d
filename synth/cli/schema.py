"""`halosynth schema`"""

from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console
from synth.errors import SynthError


def schema(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it to a .json file instead.")
    ] = None,
) -> None:
    """Print the JSON Schema of instrument and session files, for a text editor's completion and checks."""
    import json

    from synth.formats.text import replacing
    from synth.manual.reference import json_schema, modeline

    if output and output.suffix.lower() != ".json":
        raise SynthError(f"{output}: the name must end in .json")
    text = json.dumps(json_schema(), indent=2)
    if not output:
        print(text)
        return
    with replacing(output) as temporary:
        temporary.write_text(f"{text}\n", encoding="utf-8", newline="\n")
    console.say(f"Wrote {output}. Start the presets in its folder with this line:")
    console.say(modeline(output.name))
