"""`halosynth play`"""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from synth.cli import console
from synth.cli.completion import preset_names
from synth.cli.edit import edit
from synth.cli.options import DeviceName, Keymap, Mpe, SynthOptions, Tuning, check_preset
from synth.errors import SynthError

if TYPE_CHECKING:
    from synth.library.settings import Settings
    from synth.live.devices import Device

_LOOPBACK = "127.0.0.1"
_DEVICES, _RECORDING, _CONTROL = "Devices and settings", "Songs and recording", "Live control"


def _option(panel: str, meaning: str, metavar: str | None = None, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=meaning, rich_help_panel=panel, show_default=False)


def play(
    preset: Annotated[
        str | None,
        typer.Argument(
            help="A preset's name, or an instrument or session file. By default, General MIDI.",
            autocompletion=preset_names,
        ),
    ] = None,
    tuning: Tuning = None,
    keymap: Keymap = None,
    mpe: Mpe = False,
    device: DeviceName = None,
    midi: Annotated[
        list[str] | None, _option(_DEVICES, "Part of a MIDI input's name; may be repeated. By default, all.", "NAME")
    ] = None,
    rate: Annotated[int | None, _option(_DEVICES, "Sample rate. By default, the device's.", "HZ")] = None,
    buffer: Annotated[int | None, _option(_DEVICES, "Buffer size. Raise it if the sound drops out.", "FRAMES")] = None,
    part_outputs: Annotated[
        bool, _option(_DEVICES, "After the mix, a pair of outputs for each part.", None, "--part-outputs")
    ] = False,
    bank_folder: Annotated[
        list[Path] | None, _option(_DEVICES, "With --save-settings: a bank, or a folder of banks, to add.", "FOLDER")
    ] = None,
    save_settings: Annotated[
        bool, _option(_DEVICES, "Keep --device, --midi, --rate and --buffer for next time.", None, "--save-settings")
    ] = False,
    song: Annotated[Path | None, _option(_RECORDING, "A MIDI file to play along with.", "FILE")] = None,
    record: Annotated[
        Path | None, _option(_RECORDING, "Record from the first note on: .wav, .flac, .ogg or .mp3.", "FILE")
    ] = None,
    record_midi: Annotated[Path | None, _option(_RECORDING, "Record what you play as a .mid file.", "FILE")] = None,
    editor: Annotated[bool, _option(_CONTROL, "Also open the editor in the web browser.", None, "--editor")] = False,
    reload: Annotated[bool, _option(_CONTROL, "Follow the files that are playing when they are saved.")] = True,
    monitor: Annotated[bool, _option(_CONTROL, "Print each MIDI message that arrives.", None, "--monitor")] = False,
    learn: Annotated[
        list[str] | None, _option(_CONTROL, "Bind the next controller that moves to this; may be repeated.", "PATH")
    ] = None,
    save_session: Annotated[
        Path | None, _option(_CONTROL, "Save the session here after learning, and at the end.", "FILE")
    ] = None,
    osc: Annotated[int | None, _option(_CONTROL, "Listen for OSC on this UDP port.", "PORT")] = None,
    osc_host: Annotated[
        str | None, _option(_CONTROL, "The address to listen on. By default, this machine only.", "ADDRESS")
    ] = None,
) -> None:
    """Play from MIDI keyboards, from the computer's keys, or from a DAW through the virtual port Halosynth."""
    if osc_host is not None and osc is None:
        raise SynthError("--osc-host needs --osc PORT")
    if bank_folder and not save_settings:
        raise SynthError("--bank-folder needs --save-settings: all commands take their banks from the settings")
    if mpe and song:
        raise SynthError("--mpe takes all 16 channels for one instrument, which leaves none for --song")
    with suppress(KeyboardInterrupt):  # the way to end it, and no failure
        from synth.library.settings import read_settings

        settings = read_settings().overridden(device=device, midi=midi or None, rate=rate, buffer=buffer)
        if save_settings:
            if device is not None:
                _output(settings, is_given=True)
            _save(settings, bank_folder or [])
        check_preset(preset)
        try:
            output = _output(settings, is_given=device is not None)
        except SynthError:
            if not editor or device is not None:
                raise
            console.warn("there is no audio output, so this runs as `halosynth edit`, without the other options")
            return edit(preset, stream=True)

        from synth.cli.play_loop import PlayLoop, PlayOptions

        listener = None if osc is None else (osc, osc_host or _LOOPBACK)
        options = PlayOptions(
            song, record, record_midi, part_outputs, reload, monitor, listener, learn or [], save_session, editor
        )
        synth_options = SynthOptions(settings.rate or output.sample_rate, preset, tuning, keymap, mpe=mpe)
        PlayLoop(synth_options, options).run(output, settings)


def _output(settings: "Settings", is_given: bool) -> "Device":
    """The usual sound card may have stayed at home."""
    from synth.live import devices

    try:
        return devices.find(settings.device)
    except SynthError:
        if is_given or settings.device is None:
            raise
        output = devices.find()
        console.warn(f"the settings name the device '{settings.device}', which is not here; using {output.title}")
        return output


def _save(settings: "Settings", bank_folders: list[Path]) -> None:
    from synth.library.settings import settings_file, write_settings

    for folder in bank_folders:
        if not folder.is_dir():
            raise SynthError(f"{folder}: there is no such folder")
    folders = dict.fromkeys([*settings.bank_folders, *(str(folder.resolve()) for folder in bank_folders)])
    write_settings(settings.overridden(bank_folders=list(folders)))
    console.say(f"Saved {settings_file()}")
