"""`halosynth show`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from synth.cli import console, targets
from synth.cli.completion import preset_names
from synth.cli.options import FILE_RATE
from synth.errors import SynthError

if TYPE_CHECKING:
    from synth.model.instrument import Instrument
    from synth.model.session import Session

_MIDDLE_C = 60
_LONGEST_HOLD_S = 60
_LONGEST_TAIL_S = 6
_BLOCK_S = 0.1
_FADED = 1e-3  # of the peak: 60 dB down


def show(
    preset: Annotated[
        str, typer.Argument(help="A preset's name, or an instrument or session file.", autocompletion=preset_names)
    ],
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Draw a note's waveform, spectrum and spectrogram: .png, .svg, .pdf or .jpg."
        ),
    ] = None,
    key: Annotated[
        int | None, typer.Option(min=0, max=127, help="Of that note. By default 60, or the nearest that sounds.")
    ] = None,
    velocity: Annotated[int, typer.Option(min=1, max=127, help="Of that note.")] = 100,
    hold: Annotated[float, typer.Option(metavar="SECONDS", help="How long its key is down.")] = 2,
) -> None:
    """Summarise an instrument or session with its signal path, and plot how it sounds."""
    from synth.library import catalog
    from synth.manual import summary

    file = catalog.resolve(preset)
    model = catalog.read(file)
    _check_as_loading_does(model, file)
    if plot:
        from synth.pictures.plot import check_suffix

        check_suffix(plot)
        targets.protect([file], [plot])
        if not 0 < hold <= _LONGEST_HOLD_S:
            raise SynthError(f"--hold must be above 0 and at most {_LONGEST_HOLD_S} seconds, not {hold:g}")

    title = model.name or file.stem
    category, author, description = (getattr(model, name, "") for name in ("category", "author", "description"))
    console.say(title + (f" ({category})" if category else ""), "bold")
    for line in description, author and f"By {author}":
        if line.strip():
            console.say(" ".join(line.split()))
    console.say(str(file), "dim")
    for heading, rows in summary.sections(model).items():
        if rows:
            console.say()
            console.say(heading, "bold")
            console.say_table(rows)
    if plot:
        _plot_note(file, *_channel_and_key(model, key, velocity), velocity, hold, plot, title)
        console.say()
        console.say(f"Wrote {plot}")


def _check_as_loading_does(model: "Instrument | Session", file: Path) -> None:
    """Only a fault in a recording or an analysis shows as late as in preparing, which may have to compile."""
    from synth.studio.checks import check_all_named, names_data_files

    if any(map(names_data_files, check_all_named(model, file))):
        from synth.cli.progress import compiling
        from synth.synthesizer import Synth

        with compiling():
            Synth(FILE_RATE, seed=0).load(file)


def _channel_and_key(model: "Instrument | Session", key: int | None, velocity: int) -> tuple[int, int]:
    """A session is heard on the channel of its first part that plays."""
    from synth.model.instrument import Instrument

    if isinstance(model, Instrument):
        channel, keys = 0, [each for each in range(128) if model.layers_for(each, velocity)]
    else:
        playing = [
            (index, part)
            for index, part in enumerate(model.parts)
            if part.enabled and part.receives_notes and part.velocities[0] <= velocity <= part.velocities[1]
        ]
        index, part = min(playing or [(0, model.parts[0])], key=lambda each: each[1].instrument is None)
        channel, keys = (part.channel or index + 1) - 1, list(range(part.keys[0], part.keys[1] + 1))
    return channel, min(keys or [_MIDDLE_C], key=lambda each: abs(each - _MIDDLE_C)) if key is None else key


def _plot_note(file: Path, channel: int, key: int, velocity: int, hold_s: float, image: Path, title: str) -> None:
    import mido

    from synth.cli.progress import compiling
    from synth.pictures.plot import Plot
    from synth.synthesizer import Synth

    with compiling():
        synth, plot = Synth(FILE_RATE, seed=0), Plot(FILE_RATE)
        synth.load(file)
        synth.send(mido.Message("note_on", channel=channel, note=key, velocity=velocity))
        key_up = mido.Message("note_off", channel=channel, note=key)
        synth.send(key_up, frame=round(hold_s * FILE_RATE))
        peak = 0.0
        for _ in range(round((hold_s + _LONGEST_TAIL_S) / _BLOCK_S)):
            plot.add(block := synth.render(_BLOCK_S))
            peak = max(peak, level := float(abs(block).max()))
            has_faded = synth.frame > hold_s * FILE_RATE and level < _FADED * peak
            if synth.is_silent or (has_faded and not synth.voices):
                break
    if not peak:
        console.warn(f"key {key} at velocity {velocity} makes no sound; try --key or --velocity")
    is_released = plot.frames > hold_s * FILE_RATE
    plot.save(image, f"{console.plain(title)}: key {key}, velocity {velocity}", hold_s if is_released else None)
