"""Can MIDI arrive, and from where?"""

import warnings
from collections.abc import Iterator, Sequence

from synth.doctor import remedies
from synth.doctor.findings import Finding, ok, problem, warning
from synth.errors import SynthError, SynthWarning
from synth.live.midi_ports import MidiPorts, driver_titles, input_titles

_NO_KEYBOARDS = ("midi through",)  # ALSA has this port on every machine


def check(wanted: Sequence[str]) -> Iterator[Finding]:
    try:
        drivers = driver_titles()
    except SynthError as error:
        yield problem(f"MIDI input cannot start: {error.__cause__}", remedies.install("alsa"))
        return
    if not drivers:
        yield problem("no MIDI driver works, so neither a keyboard nor a DAW can be heard", remedies.start_midi())
        return
    with warnings.catch_warnings(record=True) as refusals:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", SynthWarning)
        inputs = MidiPorts(wanted)
    inputs.close()
    yield ok(f"through {' and '.join(drivers)}: {', '.join(inputs.titles) or 'no input is open'}")
    for refusal in refusals:
        yield problem(str(refusal.message), "Close that program, or plug the keyboard in again.")
    present = [title.casefold() for title in input_titles()]
    for part in wanted:
        if not any(part.casefold() in title for title in present):
            remedy = "Plug it in, or choose from `halosynth devices`: halosynth play --midi NAME --save-settings"
            yield warning(f"the settings ask for an input with '{part}' in its name, and there is none", remedy)
    if not wanted and all(title.startswith(_NO_KEYBOARDS) for title in present):
        yield warning("no keyboard is connected", remedies.connect_keyboard())
