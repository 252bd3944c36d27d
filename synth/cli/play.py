"""`halosynth play`"""

from contextlib import ExitStack, suppress
from typing import Annotated

import typer

from synth.cli import console
from synth.cli.options import DeviceName, Keymap, Sound, Tuning, check_preset

_NO_MIDI = (
    "there is no MIDI input, so nothing can play yet. On Linux, load ALSA's sequencer (sudo modprobe snd-seq) "
    "or start JACK; on Windows, plug in a keyboard or install loopMIDI"
)


def play(
    preset: Annotated[
        str | None,
        typer.Argument(help="A preset's name, or an instrument or session file. By default, General MIDI."),
    ] = None,
    midi: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Part of a MIDI input's name; may be repeated. By default, all inputs."),
    ] = None,
    device: DeviceName = None,
    rate: Annotated[int | None, typer.Option(metavar="HZ", help="Sample rate. By default, the device's.")] = None,
    buffer: Annotated[
        int | None,
        typer.Option(metavar="FRAMES", min=16, max=8192, help="Buffer size. Raise it if the sound drops out."),
    ] = None,
    tuning: Tuning = None,
    keymap: Keymap = None,
) -> None:
    """Play from MIDI keyboards, or from a DAW through the virtual port Halosynth."""
    with suppress(KeyboardInterrupt):  # the way to end it, and no failure
        from synth.cli.progress import compiling
        from synth.cli.status import watch
        from synth.live import devices
        from synth.live.player import Player

        check_preset(preset)
        output = devices.choose(devices.outputs(), device)
        with ExitStack() as stack:
            with compiling():
                sound = Sound(output.sample_rate if rate is None else rate, preset, tuning, keymap)
                synth = sound.synth()
                player = stack.enter_context(Player(synth, output, buffer))
            inputs = player.listen(midi or ())
            latency_ms = 1000 * (player.output.latency_s + synth.core.latency_frames / synth.sample_rate)
            console.say(f"Audio: {output.title}, {synth.sample_rate} Hz, {latency_ms:.1f} ms")
            if not inputs.titles:
                console.warn(_NO_MIDI)
            watch(player, inputs)
