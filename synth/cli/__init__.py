"""The `halosynth` command, one file a subcommand.

Each imports numba, numpy and the devices only when it runs, so that `--help` and `list` answer at once.
"""

import atexit
import gc
import signal
import sys
import warnings
from typing import Annotated, NoReturn

import typer

from synth.cli import console
from synth.cli.analyze import analyze
from synth.cli.completion import completion
from synth.cli.convert import convert
from synth.cli.demo import demo
from synth.cli.devices import devices
from synth.cli.doctor import doctor
from synth.cli.edit import edit
from synth.cli.export_tables import export_tables
from synth.cli.fx import fx
from synth.cli.list_presets import list_presets
from synth.cli.new import new
from synth.cli.play import play
from synth.cli.render import render
from synth.cli.schema import schema
from synth.cli.show import show
from synth.errors import SynthError, SynthWarning

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(play)
app.command()(edit)
app.command()(render)
app.command()(fx)
app.command()(analyze)
app.command()(demo)
app.command("list")(list_presets)
app.command()(show)
app.command()(new)
app.command()(devices)
app.command()(doctor)
app.command()(convert)
app.command()(export_tables)
app.command()(schema)
app.command()(completion)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        console.say(f"halosynth {version('halosynth')}")
        raise typer.Exit


@app.callback()
def _halosynth(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Halosynth, a real-time polyphonic synthesizer. Start with: halosynth demo"""


def _interrupt(*_: object) -> NoReturn:
    raise KeyboardInterrupt


def main() -> None:
    console.never_fail_to_encode()
    atexit.register(gc.freeze)  # or leaving spends a fifth of a second on collecting what the libraries hold
    for request in (signal.SIGINT, signal.SIGTERM):  # both unwind, so that sound fades and no half-written file stays
        signal.signal(request, _interrupt)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:  # not under nohup
        signal.signal(signal.SIGHUP, _interrupt)
    with warnings.catch_warnings():
        warnings.simplefilter("always", SynthWarning)
        warnings.showwarning = lambda message, *_, **__: console.warn(str(message))
        try:
            app(prog_name="halosynth")
        except (SynthError, OSError) as error:
            console.show_error(error)
            sys.exit(1)
