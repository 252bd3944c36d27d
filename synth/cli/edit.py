"""`halosynth edit`"""

import os
import sys
import time
import webbrowser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Annotated

import typer

from synth.cli import console
from synth.cli.completion import preset_names
from synth.cli.options import FILE_RATE, DeviceName, check_preset
from synth.errors import SynthError

if TYPE_CHECKING:
    from synth.editor import Editor
    from synth.live.player import Player
    from synth.synthesizer import Synth

_CHECK_S = 0.2


def _has_desktop() -> bool:
    """Without a desktop, a text browser might take over the terminal."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


@contextmanager
def _or_streamed(is_device_given: bool) -> Iterator[None]:
    try:
        yield
    except SynthError as error:
        if is_device_given:
            raise
        console.warn(str(error).partition(". ")[0])


@contextmanager
def editing(synth: "Synth", player: "Player | None", port: int | None = None, opens: bool = True) -> Iterator["Editor"]:
    """Says where the editor is and, at the end, where unsaved work is."""
    from synth.editor import Editor

    editor = Editor(synth, player, port)
    try:
        with editor:
            console.say(f"Editor: {editor.url}")
            if opens and _has_desktop():
                webbrowser.open(editor.url)
            yield editor
    finally:
        if editor.unsaved_file:
            console.say(f"Unsaved work is kept in {editor.unsaved_file}")


def edit(
    preset: Annotated[
        str | None,
        typer.Argument(
            help="A preset's name, or an instrument or session file, for the first part.", autocompletion=preset_names
        ),
    ] = None,
    device: DeviceName = None,
    stream: Annotated[
        bool, typer.Option("--stream", help="Play the sound in the page, as it does when there is no audio device.")
    ] = False,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="NUMBER", help="By default, the first free from 7460.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in the web browser.")] = True,
) -> None:
    """See and shape sounds in the web browser."""
    with suppress(KeyboardInterrupt), ExitStack() as stack:  # the way to end it, and no failure
        from synth.cli.progress import compiling
        from synth.library.settings import read_settings
        from synth.live import devices
        from synth.live.player import Player
        from synth.remote.reload import Reloader
        from synth.synthesizer import Synth

        check_preset(preset)
        settings = read_settings().overridden(device=device)
        output, player = None, None
        with _or_streamed(is_device_given=device is not None):
            output = None if stream else devices.find(settings.device)
        with compiling():
            synth = Synth(settings.rate or (output.sample_rate if output else FILE_RATE))
            if preset is not None:
                synth.load(preset)
            with _or_streamed(is_device_given=device is not None):
                if output:
                    player = stack.enter_context(Player(synth, output, settings.buffer, notify=console.warn))
            if not player:  # going live compiles the other parts, here with progress on show
                synth.go_live()
                synth.close()
        console.say(f"Audio: {player.description if player else 'played by the page'}")
        if player:
            player.listen(settings.midi)
        editor = stack.enter_context(editing(synth, player, port, browser))
        stack.enter_context(Reloader(synth, editor.notify))
        while True:
            time.sleep(_CHECK_S)
            if player:
                player.check()
