"""How to mend things on the user's own system."""

import shutil
import sys

REINSTALL = "Install Halosynth again, into a new virtual environment."

# For each package manager of Linux: how it installs, and its names for PortAudio and for ALSA's library.
_MANAGERS = {
    "apt-get": ("sudo apt-get install", {"portaudio": "libportaudio2", "alsa": "libasound2"}),
    "dnf": ("sudo dnf install", {"portaudio": "portaudio", "alsa": "alsa-lib"}),
    "pacman": ("sudo pacman -S", {"portaudio": "portaudio", "alsa": "alsa-lib"}),
    "zypper": ("sudo zypper install", {"portaudio": "libportaudio2", "alsa": "libasound2"}),
}
_BUNDLED_IN = {"portaudio": "sounddevice", "alsa": "python-rtmidi"}  # on macOS and Windows, wheels bring all they need


def _here(*, linux: str, macos: str, windows: str) -> str:
    return {"darwin": macos, "win32": windows}.get(sys.platform, linux)


def install(library: str) -> str:
    if sys.platform in ("darwin", "win32"):
        return f"Install its package again: pip install --force-reinstall --no-deps {_BUNDLED_IN[library]}"
    for manager, (command, packages) in _MANAGERS.items():
        if shutil.which(manager):
            return f"Install it: {command} {packages[library]}"
    return f"Install your system's package of the {library} library."


def connect_output() -> str:
    return _here(
        linux="Connect a sound card, or start PipeWire, PulseAudio or JACK. If `aplay -l` lists a card only with sudo, "
        "run `sudo usermod -aG audio $USER` and log in again.",
        macos="Connect an output, and choose it in System Settings > Sound.",
        windows="Connect an output, and enable it in Settings > System > Sound.",
    )


def free_output() -> str:
    return _here(
        linux="Close the program that holds the card, or play through its sound server: --device default.",
        macos="Close the program that holds the device, and check its format in Audio MIDI Setup.",
        windows="Close the program that holds the device, or turn off Exclusive Mode in the device's properties.",
    )


def restart_sound() -> str:
    return _here(
        linux="Restart JACK, or PipeWire with `systemctl --user restart pipewire`, and plug the device in again.",
        macos="Plug the device in again, or restart Core Audio: sudo killall coreaudiod",
        windows="Plug the device in again, or restart the service Windows Audio.",
    )


def shorten_latency(is_jack: bool) -> str:
    if is_jack:
        return "Give JACK a period of 128 or 256 frames (jackd's -p), or under PipeWire set PIPEWIRE_QUANTUM=128/48000."
    return "Try --buffer 128; `halosynth play --buffer 128 --save-settings` keeps it. " + _here(
        linux="JACK is quicker than PulseAudio: start it, or with PipeWire run `pw-jack halosynth play`.",
        macos="Use a wired output, as Bluetooth adds a tenth of a second or more.",
        windows="Choose a wired output under WASAPI: --device wasapi.",
    )


def lengthen_buffer(is_jack: bool) -> str:
    return "Double JACK's period." if is_jack else "Try a larger buffer, such as --buffer 512."


def give_priority() -> str:
    return _here(
        linux="Allow real-time priority: `ulimit -r` should say 70 or more. If not, add `@audio - rtprio 95` to "
        "/etc/security/limits.d/audio.conf, join the group audio, and log in again.",
        macos="Plug the power in, turn off Low Power Mode, and close other programs.",
        windows="Plug the power in, choose the power mode Best performance, and close other programs.",
    )


def start_midi() -> str:
    return _here(
        linux="Load ALSA's sequencer with `sudo modprobe snd-seq`, or start JACK. If /dev/snd/seq is there but closed "
        "to you, run `sudo usermod -aG audio $USER` and log in again.",
        macos="Open Audio MIDI Setup > MIDI Studio, and rescan.",
        windows="Plug the keyboard in again, and check its driver in Device Manager.",
    )


def connect_keyboard() -> str:
    daw = "A DAW can send to the port Halosynth without one."
    return "Plug a keyboard in; `play` also finds one later. " + _here(
        linux=daw, macos=daw, windows="A DAW needs a loopback port, such as loopMIDI's."
    )


def move_cache() -> str:
    return "Make it writable, or name another folder: " + _here(
        linux="export HALOSYNTH_CACHE_DIR=FOLDER",
        macos="export HALOSYNTH_CACHE_DIR=FOLDER",
        windows="setx HALOSYNTH_CACHE_DIR FOLDER",
    )
