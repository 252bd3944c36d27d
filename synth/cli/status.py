"""What `play` shows while it plays: a status line on a terminal, and in a log only what changes."""

import math
import time
from typing import NoReturn

from rich.live import Live
from rich.text import Text

from synth.cli import console
from synth.live.midi_input import MidiInput
from synth.live.player import Player

_REFRESH_S = 0.1
_METER_CELLS = 12
_METER_FLOOR_DB = -60
_METER_HOT_DB = -3
_METER_FALL = 0.75  # of the level in each refresh: 25 dB a second
_HEAVY_LOAD = 0.7
_TITLE_CELLS = 22


def watch(player: Player, inputs: MidiInput) -> NoReturn:
    """Runs until it is interrupted, or the player fails."""
    titles, level = None, 0.0
    with Live(console=console.remarks, auto_refresh=False, transient=True, redirect_stdout=False) as line:
        try:
            while True:
                player.check()
                if inputs.titles != titles:
                    line.update("", refresh=True)
                    titles = inputs.titles
                    console.say(f"MIDI: {', '.join(titles) or 'none'}")
                if console.remarks.is_terminal:
                    synth, output = player.synth, player.output
                    level = max(synth.core.take_peak(), level * _METER_FALL)
                    line.update(status(synth.title, synth.voices, level, output.load, output.dropouts), refresh=True)
                time.sleep(_REFRESH_S)
        finally:
            if player.output.dropouts:
                console.warn(f"{console.counted(player.output.dropouts, 'dropout')}; a larger buffer may help")


def status(title: str, voices: int, level: float, load: float, dropouts: int) -> Text:
    """Fits in 80 columns."""
    name = Text(console.plain(title), "bold")
    name.truncate(_TITLE_CELLS, overflow="ellipsis")
    level_db = 20 * math.log10(level) if level > 0 else -math.inf
    is_heard = level_db > _METER_FLOOR_DB
    lit = min(math.ceil(_METER_CELLS * (1 - level_db / _METER_FLOOR_DB)), _METER_CELLS) if is_heard else 0
    return Text.assemble(
        name,
        f"  {voices:3} voices  ",
        ("━" * lit, "red" if level_db > _METER_HOT_DB else "green"),
        ("─" * (_METER_CELLS - lit), "dim"),
        f" {round(level_db) if is_heard else '--':>3} dB  ",
        (f"DSP {load:4.0%}", "red" if load > _HEAVY_LOAD else ""),
        "  ",
        (console.counted(dropouts, "dropout"), "red" if dropouts else ""),
        no_wrap=True,
        overflow="crop",
    )
