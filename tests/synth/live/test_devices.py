import pytest

from synth import SynthError
from synth.live.devices import Device, DeviceError, choose, preference

HDMI = Device(0, "HDA Intel: HDMI 0", "ALSA", 48000)
ANALOG = Device(1, "HDA Intel: Analog", "ALSA", 48000)
SYSTEM = Device(2, "default", "ALSA", 44100, is_drivers_default=True, is_systems_default=True)
SYSDEFAULT = Device(3, "sysdefault", "ALSA", 48000)
JACK = Device(4, "system", "JACK", 96000, is_drivers_default=True)
MME = Device(5, "Speakers", "MME", 44100, is_drivers_default=True, is_systems_default=True)
WASAPI = Device(6, "Speakers", "WASAPI", 48000, is_drivers_default=True)
LINUX = [HDMI, ANALOG, SYSDEFAULT, SYSTEM]


@pytest.mark.parametrize(("devices", "best"), [(LINUX, SYSTEM), ([*LINUX, JACK], JACK), ([MME, WASAPI], WASAPI)])
def test_the_default_is_jack_or_the_systems_own_with_the_least_latency(devices, best):
    assert max(devices, key=preference) is best


@pytest.mark.parametrize(
    ("wanted", "device"), [("hdmi", HDMI), ("Default", SYSTEM), ("jack", JACK), ("speak", WASAPI), ("mme", MME)]
)
def test_part_of_a_name_chooses(wanted, device):
    assert choose([JACK, WASAPI, MME, *LINUX], wanted) is device


@pytest.mark.parametrize(("wanted", "reason"), [("usb", "no audio output has 'usb'"), ("intel", "several")])
def test_a_name_that_fits_none_or_several_lists_the_choices(wanted, reason):
    with pytest.raises(SynthError, match=f"(?s){reason}.*HDMI.*Analog"):
        choose(LINUX, wanted)


def test_no_device_says_how_to_get_one():
    with pytest.raises(DeviceError, match="sound card or start your sound server"):
        choose([])
