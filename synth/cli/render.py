"""`halosynth render`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console, targets
from synth.cli.completion import preset_names
from synth.cli.options import FILE_RATE, Keymap, Mpe, SynthOptions, Tuning, check_preset
from synth.errors import SynthError


class Format(StrEnum):
    WAV = "wav"
    FLAC = "flac"
    OGG = "ogg"
    MP3 = "mp3"


def render(
    songs: Annotated[list[Path], typer.Argument(help="MIDI files.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help="A .wav, .flac, .ogg or .mp3 file, or a folder. By default, the current folder.",
        ),
    ] = None,
    preset: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="An instrument to play instead of all the song's programs, or a session for the parts that it names.",
            autocompletion=preset_names,
        ),
    ] = None,
    rate: Annotated[int, typer.Option(metavar="HZ", help="Sample rate.")] = FILE_RATE,
    bits: Annotated[int | None, typer.Option(help="16 (dithered), 24 (the default) or 32 (float).")] = None,
    file_format: Annotated[
        Format | None, typer.Option("--format", case_sensitive=False, help="Of files in a folder. By default, wav.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same audio.")] = 0,
    tuning: Tuning = None,
    keymap: Keymap = None,
    mpe: Mpe = False,
    stems: Annotated[
        bool, typer.Option("--stems", help="Also write a file for each part, and one for the system effects.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the song's waveform, spectrum and spectrogram.")
    ] = None,
) -> None:
    """Render MIDI songs to audio files. Several songs are spread over the processor's cores."""
    from synth.cli.stems import stem_paths
    from synth.formats.audio_file import check_format
    from synth.pictures.plot import check_suffix

    folder, pairs = _destinations(list(dict.fromkeys(songs)), output, file_format)
    check_format(pairs[0][1], rate, bits)
    written = pairs + [(song, stem) for song, target in pairs if stems for stem in stem_paths(target)]
    if plot:
        if len(pairs) > 1:
            raise SynthError("--plot draws one song, and there are several")
        check_suffix(plot)
        written.append((songs[0], plot))
    targets.refuse_clashes(written)
    targets.protect([*songs, preset, tuning, keymap], (target for _, target in written))
    check_preset(preset)

    from synth.cli.progress import compiling
    from synth.cli.render_jobs import Job, render_alone, render_together

    synth_options = SynthOptions(rate, preset, tuning, keymap, seed, mpe)
    jobs = [Job(song, target, synth_options, bits, stems, plot) for song, target in pairs]
    if len(jobs) > 1:
        with compiling():
            synth_options.synth()  # so that a bad setting is refused once, and the kernels are compiled once
    if folder:
        targets.make_folder(folder)
    if len(jobs) == 1:
        render_alone(jobs[0])
    elif failures := render_together(jobs):
        raise SynthError(f"{failures} of {console.counted(len(jobs), 'song')} could not be rendered")


def _destinations(
    songs: list[Path], output: Path | None, file_format: Format | None
) -> tuple[Path | None, list[tuple[Path, Path]]]:
    """The folder to fill, unless the output names a file, and each song with its file."""
    folder = output or Path()
    suffix = folder.suffix.lower().removeprefix(".")
    if folder.is_dir() or (len(songs) > 1 and suffix not in list(Format)) or (file_format and not suffix):
        return folder, [(song, folder / f"{song.stem}.{file_format or Format.WAV}") for song in songs]
    if len(songs) > 1:
        raise SynthError(f"{output}: several songs need a folder to go into, not one file")
    if file_format and suffix != file_format:
        raise SynthError(f"{output}: this name does not go with --format {file_format}")
    return None, [(songs[0], folder)]
