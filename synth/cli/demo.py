"""`halosynth demo`"""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console
from synth.cli.options import FILE_RATE, DeviceName

_FALLBACK_FILE = Path("demo.wav")


def demo(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write it to a .wav, .flac, .ogg or .mp3 file instead.")
    ] = None,
    device: DeviceName = None,
) -> None:
    """Play a short piece on factory sounds. With no audio output, write it to demo.wav."""
    if output:
        _write(output)
        return
    from synth.live.devices import DeviceError

    try:
        _play(device)
    except DeviceError as error:
        if device is not None:
            raise
        console.warn(str(error))
        console.say(f"No audio device to play on, so the demo goes to {_FALLBACK_FILE}.")
        _write(_FALLBACK_FILE)


def _play(wanted: str | None) -> None:
    from synth.cli.progress import compiling
    from synth.live import devices
    from synth.live.player import Player
    from synth.songs.demo import TITLE, demo_song, demo_synth
    from synth.songs.on_device import play_song

    device, song = devices.find(wanted), demo_song()
    with suppress(KeyboardInterrupt), compiling() as display:
        synth = demo_synth(device.sample_rate)
        with Player(synth, device) as player:
            display.say(f"Playing {TITLE} through {device.title}")
            show_played = display.bar(TITLE, song.length_s)
            for played_s in play_song(synth, player, song):
                show_played(played_s)
    console.say("Now play it yourself: halosynth play warm-choir")


def _write(output: Path) -> None:
    from synth.cli.progress import compiling
    from synth.cli.render_jobs import write_song
    from synth.formats.audio_file import check_format
    from synth.songs.demo import TITLE, demo_song, demo_synth

    check_format(output, FILE_RATE)
    with compiling() as display:
        synth = demo_synth(FILE_RATE)
        summary = write_song(synth, demo_song(), output, None, display.bar(TITLE, 1))
    console.say(summary)
