"""Options that several commands share, and the synthesizer that they describe."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from synth.synthesizer import Synth

FILE_RATE = 48000

Tuning = Annotated[Path | None, typer.Option(metavar="FILE", help="A scale: Scala .scl or ZynAddSubFX .xsz.")]
Keymap = Annotated[Path | None, typer.Option(metavar="FILE", help="A Scala keyboard map, .kbm.")]
Mpe = Annotated[bool, typer.Option("--mpe", help="MPE: channels 2 to 16 each carry one note of channel 1's sound.")]
DeviceName = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Part of an audio output's name. By default JACK if it runs, else the system's."),
]


def check_preset(preset: str | None) -> None:
    """Refuses a bad preset before anything is compiled or opened."""
    from synth.formats.state_bytes import is_state_file
    from synth.library import catalog

    if preset is not None and not is_state_file(file := catalog.resolve(preset)):
        catalog.read(file)


@dataclass(frozen=True)
class SynthOptions:
    sample_rate: int
    preset: str | None = None
    tuning: Path | None = None
    keymap: Path | None = None
    seed: int = 0
    mpe: bool = False

    def synth(self) -> "Synth":
        from synth.synthesizer import Synth

        synth = Synth(self.sample_rate, self.seed)
        if self.preset is not None:
            synth.load(self.preset, part=None)
        if self.tuning or self.keymap:
            synth.load_tuning(self.tuning, self.keymap)
        if self.mpe:
            synth.set("master.mpe", True)
        return synth
