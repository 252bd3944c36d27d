"""The system's audio outputs, and which of them to play through."""

import atexit
import functools
import re
import sys
from contextlib import suppress
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from synth.errors import SynthError
from synth.live.quiet import mute_jack_log, quiet_drivers

# A DAW looks for "Halosynth" among the MIDI ports, and JACK has one list of names for both kinds.
_JACK_CLIENT_NAME = "Halosynth audio"
_JACK_CHANNELS = 64  # a client has as many ports as it likes
_JACK, _WASAPI = "JACK", "WASAPI"
_SHORT_DRIVER_NAMES = {"JACK Audio Connection Kit": _JACK, "Windows WASAPI": _WASAPI}
_CARD_NUMBER = re.compile(r"hw:\d+")  # ALSA may give another to a card that is plugged in again

_NO_PORTAUDIO = (
    "the PortAudio library is missing. Install it with `sudo apt install libportaudio2`, "
    "`sudo dnf install portaudio` or `sudo pacman -S portaudio`"
)
_NO_OUTPUT = (
    "there is no audio output. Connect a sound card or start your sound server (PipeWire, PulseAudio or JACK); "
    "`halosynth render` writes a song to a file without one"
)


class DeviceError(SynthError):
    """There is no way to make sound: no library, no device, or one that will not open."""


@dataclass(frozen=True)
class Device:
    index: int
    name: str
    driver: str
    sample_rate: int
    is_drivers_default: bool = False
    is_systems_default: bool = False
    channels: int = 2

    @property
    def title(self) -> str:
        return f"{self.name} ({self.driver})"

    @property
    def is_jack(self) -> bool:
        return self.driver == _JACK


@functools.cache
def portaudio() -> ModuleType:
    """The sounddevice module, whose import loads PortAudio and looks for devices."""
    try:
        with quiet_drivers():
            import sounddevice
    except OSError as error:
        raise DeviceError(_NO_PORTAUDIO) from error
    except Exception as error:  # its own error class cannot be named when the import fails
        raise DeviceError(f"PortAudio cannot start: {error}") from error
    return sounddevice


_is_shutdown_skipped = False


def skip_portaudio_shutdown() -> None:
    """Leaves PortAudio running, at exit too: its shutdown may hang or crash once a device or server has gone."""
    global _is_shutdown_skipped
    if sounddevice := sys.modules.get("sounddevice"):
        _is_shutdown_skipped = True
        atexit.unregister(sounddevice._exit_handler)


@functools.cache
def jack_module() -> Any:
    """JACK-Client's module, or None where JACK is not installed."""
    with suppress(OSError):
        import jack

        mute_jack_log(jack._libname)
        return jack
    return None


def jack_client(name: str = _JACK_CLIENT_NAME) -> Any:
    """Opens a client. Returns None if no server is running."""
    if jack := jack_module():
        with quiet_drivers(), suppress(jack.JackError):
            return jack.Client(name, no_start_server=True)
    return None


def _jack_outputs() -> list[Device]:
    """Lists each JACK client that takes audio, the sound cards first."""
    if not (client := jack_client()):
        return []
    try:
        ports = client.get_ports(is_audio=True, is_input=True)
        ports.sort(key=lambda port: not port.is_physical)
        names = list(dict.fromkeys(port.name.partition(":")[0] for port in ports)) or ["server"]
        return [Device(0, name, _JACK, client.samplerate, name == names[0], False, _JACK_CHANNELS) for name in names]
    except jack_module().JackError:  # it is starting or stopping
        return []
    finally:
        with quiet_drivers():
            client.close()


def _portaudio_outputs() -> list[Device]:
    drivers, system_default = portaudio().query_hostapis(), portaudio().default.device["output"]
    found = []
    for each in portaudio().query_devices():
        index, driver, channels = each["index"], drivers[each["hostapi"]], each["max_output_channels"]
        names = each["name"], _SHORT_DRIVER_NAMES.get(driver["name"], driver["name"])
        if channels >= 2 and names[1] != _JACK:
            defaults = index == driver["default_output_device"], index == system_default
            found.append(Device(index, *names, round(each["default_samplerate"]), *defaults, channels))
    return found


def outputs() -> list[Device]:
    """Every stereo output, the one to use by default first."""
    found = _jack_outputs()
    try:
        found += _portaudio_outputs()
    except DeviceError:
        if not found:  # JACK needs no PortAudio
            raise
    return sorted(found, key=preference, reverse=True)


def find(wanted: str | None = None) -> Device:
    """As `choose` among all outputs. If JACK will do, PortAudio is not even started."""
    with suppress(SynthError):
        return choose(_jack_outputs(), wanted)
    return choose(outputs(), wanted)


def find_again(lost: Device) -> Device:
    """Finds a lost device again, and never another sound card: on stage, a laptop's speakers are no stand-in."""
    if lost.is_jack:
        found = _jack_outputs()
        return choose([each for each in found if each.name == lost.name] or found)
    _rescan()
    title = _CARD_NUMBER.sub("", lost.title)
    return choose([each for each in _portaudio_outputs() if _CARD_NUMBER.sub("", each.title) == title])


def _rescan() -> None:
    """Restarts PortAudio, which looks for devices only when it starts."""
    sounddevice = portaudio()
    if not _is_shutdown_skipped:
        try:
            with quiet_drivers():
                sounddevice._exit_handler()
                sounddevice._initialize()
        except sounddevice.PortAudioError as error:
            raise DeviceError(f"PortAudio cannot start: {error}") from error


def preference(device: Device) -> tuple[bool, ...]:
    """A running JACK server comes first. On Windows, WASAPI has far less latency than the system's default, MME."""
    is_wasapi_default = device.driver == _WASAPI and device.is_drivers_default
    return device.is_jack, is_wasapi_default, device.is_systems_default, device.is_drivers_default


def choose(devices: list[Device], wanted: str | None = None) -> Device:
    """The first device, or the one that has `wanted` in its title."""
    if not devices:
        raise DeviceError(_NO_OUTPUT)
    if wanted is None:
        return devices[0]
    part = wanted.casefold()
    matches = [each for each in devices if part in (each.name.casefold(), each.title.casefold())]
    matches = matches or [each for each in devices if part in each.title.casefold()]
    if not matches:
        raise SynthError(f"no audio output has '{wanted}' in its name. There are:{_listed(devices)}")
    if len({each.name for each in matches}) > 1:  # one card under several drivers is no real choice
        raise SynthError(f"several audio outputs have '{wanted}' in their name:{_listed(matches)}")
    return matches[0]


def _listed(devices: list[Device]) -> str:
    return "".join(f"\n  {each.title}" for each in devices)
