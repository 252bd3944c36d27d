"""Is there an audio output, and is it the one that is wanted?"""

from collections.abc import Iterator

from synth.doctor import remedies
from synth.doctor.findings import Finding, ok, problem, warning
from synth.errors import SynthError
from synth.live import devices


def check(wanted: str | None) -> Iterator[Finding]:
    try:
        devices.portaudio()
    except devices.DeviceError as error:
        is_missing = isinstance(error.__cause__, OSError)
        text = "the PortAudio library is missing" if is_missing else str(error)
        remedy = remedies.install("portaudio") if is_missing else remedies.restart_sound()
        try:
            devices.outputs()
        except devices.DeviceError:
            yield problem(f"{text}, and no JACK server is running", remedy)
            return
        yield warning(f"{text}, so there is sound only while JACK runs", remedy)
    if not (found := devices.outputs()):
        yield problem("there is no audio output", remedies.connect_output())
        return
    try:
        device = devices.choose(found, wanted)
    except SynthError as error:
        yield problem(str(error), "Plug it in, or choose one of those: halosynth play --device NAME --save-settings")
        return
    others = f"; `halosynth devices` lists {len(found) - 1} more" if len(found) > 1 else ""
    yield ok(f"{device.title} at {device.sample_rate} Hz{others}")
