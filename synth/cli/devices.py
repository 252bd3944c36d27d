"""`halosynth devices`"""

from collections.abc import Callable

from synth.cli import console
from synth.errors import SynthError


def devices() -> None:
    """List the audio outputs and MIDI inputs."""
    _section("Audio outputs", _audio_rows)
    _section("MIDI inputs", _midi_rows)


def _section(heading: str, find_rows: Callable[[], list[list[str]]]) -> None:
    console.say(heading, "bold")
    try:
        console.say_table(find_rows() or [["none"]])
    except SynthError as error:  # a missing library is an answer too
        console.say_table([[str(error)]])


def _audio_rows() -> list[list[str]]:
    from synth.live.devices import choose, outputs

    found = outputs()
    default = choose(found)
    return [[each.title, f"{each.sample_rate} Hz", "default" if each is default else ""] for each in found]


def _midi_rows() -> list[list[str]]:
    from synth.live.midi_ports import input_titles

    return [[title] for title in input_titles()]
