"""`halosynth export-tables`"""

from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console
from synth.cli.completion import preset_names
from synth.errors import SynthError


def export_tables(
    preset: Annotated[
        str,
        typer.Argument(help="A preset's name, or an instrument file, with a pad layer.", autocompletion=preset_names),
    ],
    folder: Annotated[Path, typer.Argument(help="Where the files go.")],
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same tables.")] = 0,
) -> None:
    """Write an instrument's PADsynth tables as looped WAV files, for a sampler."""
    from engines.pad.model import PadLayer
    from synth.formats import documents, pad_export
    from synth.library import catalog
    from synth.model.instrument import Instrument

    file = catalog.resolve(preset)
    instrument = documents.read(file)
    if not isinstance(instrument, Instrument):
        raise SynthError(f"{preset}: this is a session; name one of its instruments")
    layers = {index: layer for index, layer in enumerate(instrument.layers) if isinstance(layer, PadLayer)}
    if not layers:
        raise SynthError(f"{preset}: only pad layers have tables, and this instrument has none")
    for index, layer in layers.items():
        stem = catalog.factory_name(file) or file.stem
        name = stem if len(layers) == 1 else f"{stem}-layer{index}"
        for path in pad_export.export_tables(layer, folder, name, seed):
            console.say(f"Wrote {path}")
