"""What `play` shows while it plays: a status line on a terminal, and in a log only what changes."""

import math
import time
from collections import deque
from collections.abc import Sequence
from typing import Self

from rich.live import Live
from rich.text import Text

from synth.cli import console
from synth.live.player import Player
from synth.live.quiet import standard_error
from synth.model.session import POLYPHONY
from synth.synthesizer import Synth

_METER_CELLS = 12
_METER_FLOOR_DB = -60
_METER_HOT_DB = -3
_METER_FALL = 0.75  # of the level in each refresh: 25 dB a second
_HEAVY_LOAD = 0.7
_TITLE_CELLS = 22
_MOST_WAITING_LINES = 2000
_TROUBLE_S = 10  # trouble is shown for so long, and is not logged again meanwhile


class StatusDisplay:
    """Any thread may `say` and `remark`. Neither waits for the terminal: `refresh` prints it all."""

    def __init__(self) -> None:
        self._results: deque[str] = deque(maxlen=_MOST_WAITING_LINES)
        self._remarks: deque[str] = deque(maxlen=_MOST_WAITING_LINES)
        self._line = Live(console=console.remarks, auto_refresh=False, transient=True, redirect_stdout=False)
        self._level = 0.0
        self._input_titles: list[str] | None = None
        self._troubles: dict[str, tuple[int, float]] = {}  # how often each has happened, and when that was logged

    def __enter__(self) -> Self:
        self._line.start()
        return self

    def __exit__(self, *_: object) -> None:
        with standard_error:
            self._print()
            self._line.stop()

    def say(self, text: str) -> None:
        self._results.append(text)

    def remark(self, text: str) -> None:
        self._remarks.extend(text.split("\n"))

    def refresh(self, synth: Synth, player: Player, title: str, notes: Sequence[Text]) -> None:
        """`notes` go on a second line."""
        output = player.output
        if player.inputs and player.inputs.titles != self._input_titles:
            self._input_titles = player.inputs.titles
            self.say(f"MIDI: {', '.join(self._input_titles) or 'none'}")
        alerts = ["NO AUDIO DEVICE"] if player.is_away else []
        if self._is_recent(output.sheddings, "overload: the quietest notes were shed to keep the sound going"):
            polyphony = int(synth.core.mixer["polyphony"])
            alerts.append(f"overload: {polyphony} voices at most" if polyphony < POLYPHONY else "overload")
        if self._is_recent(synth.core.faults, "a note or effect ran out of bounds, and was silenced and reset"):
            alerts.append(f"{console.counted(synth.core.faults, 'fault')} silenced")
        self._print()
        if console.remarks.is_terminal:
            self._level = max(synth.core.take_peak(), self._level * _METER_FALL)
            text = status(title, synth.voices, self._level, output.load, output.dropouts)
            if alerts or notes:
                text.append("\n").append(Text("  ").join([*(Text(alert, "bold red") for alert in alerts), *notes]))
            self._line.update(text, refresh=True)

    def _is_recent(self, count: int, trouble: str) -> bool:
        known, logged_at_s = self._troubles.get(trouble, (0, -math.inf))
        if time.monotonic() - logged_at_s < _TROUBLE_S:
            return True
        if count > known:
            self._troubles[trouble] = count, time.monotonic()
            self.remark(trouble)
        return count > known

    def _print(self) -> None:
        for waiting, stream in (self._results, console.results), (self._remarks, console.remarks):
            if lines := [console.plain(waiting.popleft()) for _ in range(len(waiting))]:
                self._line.update("", refresh=True)
                stream.out("\n".join(lines))


def entry_title(synth: Synth) -> str | None:
    """The place in the set list, and what plays there. None outside a set list."""
    now = synth.studio.snapshot()
    if (position := now.set_list_position) is None:
        return None
    sound = None if now.gig else now.sounds[now.session.set_list_parts[0]]
    return f"{position + 1}/{len(now.listed)} {(sound or now.listed[position]).title}"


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
