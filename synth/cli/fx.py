"""`halosynth fx`"""

import time
from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console, targets
from synth.errors import SynthError

_EXAMPLE = "halosynth fx voice.wav -o wet.wav compressor hall:cathedral mix=0.3"


def fx(
    source: Annotated[
        Path | None, typer.Argument(metavar="IN", help="A WAV, FLAC, AIFF, Ogg or MP3 file.", show_default=False)
    ] = None,
    chain: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="EFFECT",
            help="In order: TYPE or TYPE:PRESET, each with any KEY=VALUE after it; a YAML file; an instrument's name.",
            show_default=False,
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A .wav, .flac, .aiff, .ogg or .mp3 file, or a folder.")
    ] = None,
    rate: Annotated[int | None, typer.Option(metavar="HZ", help="Sample rate. By default, the input's.")] = None,
    bits: Annotated[int | None, typer.Option(help="16 (dithered), 24 or 32 (float). By default, the input's.")] = None,
    channels: Annotated[int | None, typer.Option(help="1 or 2. By default, as many as the input has.")] = None,
    tail: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="How much longer the output is. By default, until the tail has died."),
    ] = None,
    may_clip: Annotated[
        bool, typer.Option("--clip", help="Clip what passes full scale, instead of turning the whole file down.")
    ] = False,
    tempo: Annotated[float, typer.Option(metavar="BPM", help="For effects with `sync`.")] = 120,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same audio.")] = 0,
    is_listing: Annotated[
        bool, typer.Option("--list", help="Show the effects and their presets; with a TYPE, its keys.")
    ] = False,
) -> None:
    """Run a chain of effects over an audio file, as in: fx voice.wav -o wet.wav compressor hall mix=0.3"""
    if is_listing:
        _show_keys(str(source)) if source else _show_effects()
        return
    if source is None or output is None:
        raise SynthError(f"give an audio file and -o with the output's name, as in: {_EXAMPLE}")
    output = output / source.name if output.is_dir() else output
    targets.protect([source], [output])

    from synth.cli.progress import compiling
    from synth.fx.description import effects_of
    from synth.fx.files import FileJob

    job = FileJob(source, output, effects_of(chain or []), rate, bits, channels, tail, tempo, seed, may_clip)
    started_s = time.perf_counter()
    with compiling() as display:
        outcome = job.run(display.bar(source.name, 1))
    if not job.effects:
        console.warn("no effect was given, so the audio is only converted; `halosynth fx --list` shows them")
    for text in outcome.warnings:
        console.warn(text)
    length, took_s = console.minutes(outcome.length_s), time.perf_counter() - started_s
    console.say(f"Wrote {output}: {length} of audio in {took_s:.1f} s, peak {outcome.peak_db:.1f} dBFS")


def _show_effects() -> None:
    from effects.presets import presets_of
    from synth.fx.description import TYPES

    rows = []
    for kind, model in TYPES.items():
        rows.append([kind, (model.__doc__ or "").partition("\n")[0]])
        if presets := presets_of(kind):
            rows.append(["", f"presets: {', '.join(presets)}"])
    console.say_table(rows)
    console.say(f"`halosynth fx --list TYPE` shows an effect's keys. An example: {_EXAMPLE}")


def _show_keys(word: str) -> None:
    from dsp.parameter_info import parameters_of
    from synth.fx.description import TYPES, type_named
    from synth.model.spelling import did_you_mean, quoted
    from synth.validation.expected import described

    if not (kind := type_named(word)):
        raise SynthError(f"there is no effect named {quoted(word)}{did_you_mean(word, TYPES)}")
    model = TYPES[kind]
    rows = []
    for key, info in parameters_of(model).items():
        is_plain = isinstance(info.default, str | int | float)
        if key != "type":
            setting = f"{key}={str(info.default).lower()}" if is_plain else key
            rows.append([setting, f"{info.meaning} ({described(info)})"])
    console.say(f"{kind}: {(model.__doc__ or '').strip()}", "bold")
    console.say_table(rows)
