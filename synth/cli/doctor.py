"""`halosynth doctor`"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.text import Text

from synth.cli import console
from synth.cli.options import DeviceName
from synth.errors import SynthError

if TYPE_CHECKING:
    from synth.doctor.findings import Finding

_STYLES = {"ok": "green", "warning": "yellow", "problem": "bold red"}
_VERDICT_COLUMNS = 11


def doctor(
    compiles: Annotated[
        bool, typer.Option("--compile", help="Compile every engine and effect now, so that none keeps you waiting.")
    ] = False,
    device: DeviceName = None,
    buffer: Annotated[int | None, typer.Option(metavar="FRAMES", help="The buffer size to try.")] = None,
) -> None:
    """Check audio, MIDI, latency and the kernel cache, and say how to mend each. Exits with 1 if there is a problem."""
    import platform
    from importlib.metadata import version

    from synth.doctor.findings import problem
    from synth.library.settings import Settings, read_settings

    faults = []
    try:
        settings = read_settings()
    except SynthError as error:
        settings, faults = Settings.model_construct(), [problem(str(error))]
    settings = settings.overridden(device=device, buffer=buffer)
    system = f"{platform.system()} {platform.release()} on {platform.machine()}"
    console.say(f"halosynth {version('halosynth')}, Python {platform.python_version()}, {system}")

    verdicts = _show("Settings", faults) if faults else []
    verdicts += (audio := _examine("Audio", "audio", settings.device))
    verdicts += _examine("MIDI", "midi", settings.midi)
    if compiles:  # first, as the trial needs some of them
        verdicts += _examine("Kernel cache", "kernels", True)
    if "problem" in audio:
        console.say("Latency", "bold")
        console.say("  not measured without an audio output")
    else:
        verdicts += _examine("Latency", "latency", settings)
    if not compiles:  # last, as the trial has compiled some of them
        verdicts += _examine("Kernel cache", "kernels", False)

    counts = [console.counted(verdicts.count(kind), kind) for kind in ("problem", "warning") if kind in verdicts]
    console.say()
    if "problem" in verdicts:
        console.say(f"Not ready to play live: {', '.join(counts)}.", "bold")
        raise typer.Exit(1)
    console.say(", with ".join(["Ready to play", *counts]) + ".", "bold")


def _examine(heading: str, check: str, *arguments: Any) -> list[str]:
    from synth.cli.progress import working
    from synth.doctor.isolation import examine

    with working() as display:
        findings = list(examine(f"synth.doctor.{check}", *arguments, on_compiling=display.show_compiling))
    return _show(heading, findings)


def _show(heading: str, findings: Iterable["Finding"]) -> list[str]:
    """Prints the findings, and returns their verdicts."""
    console.say(heading, "bold")
    verdicts: list[str] = []
    for verdict, text, remedies in findings:
        first, *more = text.splitlines()
        label = f"  {verdict}".ljust(_VERDICT_COLUMNS)
        console.results.print(Text.assemble((label, _STYLES[verdict]), console.plain(first)))
        for line in (*more, *(f"-> {remedy}" for remedy in remedies)):
            console.say(" " * _VERDICT_COLUMNS + line)
        verdicts.append(verdict)
    return verdicts
