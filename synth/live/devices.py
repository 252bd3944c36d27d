"""The system's audio outputs, and which of them to play through."""

import ctypes
import ctypes.util
import functools
import sys
from contextlib import suppress
from dataclasses import dataclass
from types import ModuleType

from synth.errors import SynthError
from synth.live.quiet import quiet_drivers

# A DAW looks for "Halosynth" among the MIDI ports, and JACK has one list of names for both kinds.
_JACK_CLIENT_NAME = b"Halosynth audio"
_JACK, _WASAPI = "JACK", "WASAPI"
_SHORT_DRIVER_NAMES = {"JACK Audio Connection Kit": _JACK, "Windows WASAPI": _WASAPI}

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

    @property
    def title(self) -> str:
        return f"{self.name} ({self.driver})"

    @property
    def is_jack(self) -> bool:
        return self.driver == _JACK


@functools.cache
def portaudio() -> ModuleType:
    """The sounddevice module, whose import loads PortAudio and looks for devices."""
    if sys.platform == "linux" and (library := ctypes.util.find_library("portaudio")):
        with suppress(OSError, AttributeError):  # it may be built without JACK
            ctypes.CDLL(library).PaJack_SetClientName(_JACK_CLIENT_NAME)
    try:
        with quiet_drivers():
            import sounddevice
    except OSError as error:
        raise DeviceError(_NO_PORTAUDIO) from error
    except Exception as error:  # its own error class cannot be named when the import fails
        raise DeviceError(f"PortAudio cannot start: {error}") from error
    return sounddevice


def outputs() -> list[Device]:
    """Every stereo output, the one to use by default first."""
    drivers, system_default = portaudio().query_hostapis(), portaudio().default.device["output"]
    found = []
    for each in portaudio().query_devices():
        index, driver = each["index"], drivers[each["hostapi"]]
        if each["max_output_channels"] >= 2:
            names = each["name"], _SHORT_DRIVER_NAMES.get(driver["name"], driver["name"])
            defaults = index == driver["default_output_device"], index == system_default
            found.append(Device(index, *names, round(each["default_samplerate"]), *defaults))
    return sorted(found, key=preference, reverse=True)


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
