"""The main loop of `play`: it opens the devices, recorders and servers, then shows the status and reads keys."""

import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import mido
from rich.text import Text

from synth.cli import console, piano, targets, terminal
from synth.cli.edit import editing
from synth.cli.learn import LearnPrompter, write_bindings
from synth.cli.options import SynthOptions
from synth.cli.progress import compiling
from synth.cli.status import StatusDisplay, entry_title
from synth.errors import SynthError
from synth.formats import documents
from synth.formats.midi_file import read_song
from synth.library import catalog
from synth.library.settings import Settings
from synth.live.devices import Device
from synth.live.player import Player
from synth.live.quiet import standard_error
from synth.live.recorder import Recorder, check_takes
from synth.model.session import Session
from synth.remote.monitor import describe
from synth.remote.reload import Reloader
from synth.songs.backing import Backing

_REFRESH_S = 0.1
_COUNT_IN_S = 0.5
_UNMONITORED = ("clock", "active_sensing")
_NO_MIDI = (
    "there is no MIDI input. On Linux, load ALSA's sequencer (sudo modprobe snd-seq) "
    "or start JACK; on Windows, plug in a keyboard or install loopMIDI"
)


@dataclass(frozen=True)
class PlayOptions:
    """The options of `play` that are not about the sound or the devices."""

    song: Path | None
    record: Path | None
    record_midi: Path | None
    has_part_outputs: bool
    reloads: bool
    monitors: bool
    osc: tuple[int, str] | None
    learn: list[str]
    save_session: Path | None
    has_editor: bool = False


class PlayLoop:
    def __init__(self, synth_options: SynthOptions, options: PlayOptions) -> None:
        """Refuses what it can before anything is compiled or opened."""
        self._synth_options, self._options = synth_options, options
        self._screen = StatusDisplay()
        self._recorder: Recorder | None = None
        self._piano: piano.Piano | None = None
        file = None if synth_options.preset is None else catalog.resolve(synth_options.preset)
        is_session = file is not None and isinstance(documents.read(file), Session)
        self._session_file, self._new_session_file = None, options.save_session
        if file and is_session and _is_own_yaml(file) and (options.save_session or file).resolve() == file.resolve():
            self._session_file, self._new_session_file = file, None
        outputs = [path for path in (options.record, options.record_midi, self._new_session_file) if path]
        targets.protect([file, options.song, synth_options.tuning, synth_options.keymap], outputs)
        check_takes(options.record, options.record_midi, synth_options.sample_rate)
        if options.save_session and options.save_session.suffix.lower() not in catalog.YAML_SUFFIXES:
            raise SynthError(f"{options.save_session}: a session's name must end in .yaml")
        self._song, self._is_session = read_song(options.song) if options.song else None, is_session
        self._backing: Backing | None = None

    def run(self, device: Device, settings: Settings) -> NoReturn:
        """Plays until it is interrupted."""
        with ExitStack() as stack:
            with compiling():
                self._start(stack, device, settings)
            read_keys = None
            if terminal.has_keyboard():
                read_keys = stack.enter_context(terminal.reading_keys())
                self._piano = piano.Piano(self._synth, self._player.play)
                self._screen.say(piano.HELP)
            stack.enter_context(self._screen)
            while True:
                self._player.check()
                self._prompter.advance()
                if self._backing:
                    self._backing.tidy_up()
                with standard_error:
                    self._screen.refresh(self._synth, self._player, self._title(), self._notes())
                if read_keys and self._piano:
                    self._piano.play_for(_REFRESH_S, read_keys)
                else:
                    time.sleep(_REFRESH_S)

    def _start(self, stack: ExitStack, device: Device, settings: Settings) -> None:
        options, screen = self._options, self._screen
        synth = self._synth = self._synth_options.synth()
        self._prompter = LearnPrompter(synth, options.learn, screen.say, self._save_learned)
        if self._new_session_file:
            targets.protect(synth.files, [self._new_session_file])
            if not self._new_session_file.parent.is_dir():
                raise SynthError(f"{self._new_session_file}: cannot write it: there is no such folder")
        if self._song:
            self._backing = Backing(self._song, synth.sample_rate, self._is_session, synth.studio.chosen_channels)
            self._backing.cue(synth)
        player = self._player = Player(synth, device, settings.buffer, options.has_part_outputs, screen.remark)
        player.taps.append(self._prompter.hear)
        if options.monitors:
            player.taps.append(self._monitor)
        ending = stack.enter_context(ExitStack())  # after the sound has faded
        if options.record or options.record_midi:
            ending.callback(self._report_takes)
            self._recorder = ending.enter_context(Recorder(synth.core, options.record, options.record_midi))
            player.taps.append(self._recorder.hear)
        stack.enter_context(player)
        ending.callback(self._report_dropouts)
        console.say(f"Audio: {player.description}")
        if options.osc:
            from synth.remote.osc import OscServer

            server = stack.enter_context(OscServer(synth, *options.osc, screen.remark))
            console.say(f"OSC: {server.host} port {server.port}")
        if not player.listen(settings.midi).titles and not terminal.has_keyboard():
            console.warn(_NO_MIDI)
        if options.has_editor:
            stack.enter_context(editing(synth, player))
        if options.reloads:
            stack.enter_context(Reloader(synth, screen.remark))
        if self._backing:
            stack.callback(self._backing.start(synth, player.frame + round(_COUNT_IN_S * synth.sample_rate)).stop)
        if self._new_session_file:
            stack.callback(lambda: console.say(self._save_learned()))

    def _monitor(self, message: mido.Message, _frame: int) -> None:
        if message.type not in _UNMONITORED:
            self._screen.say(describe(message))

    def _save_learned(self) -> str:
        """Returns a line for the user: a failure does not end the show."""
        try:
            if file := self._new_session_file:
                self._synth.save(file)
            elif file := self._session_file:
                write_bindings(self._synth, file)
        except SynthError as error:
            return f"Not saved: {error}"
        return f"Saved {file}" if file else "This lasts until play ends; --save-session FILE would keep it"

    def _title(self) -> str:
        """The title of the sound that the musician plays, whatever a song has loaded since."""
        synth = self._synth
        return entry_title(synth) or (synth.get("parts.0.name") if self._backing else "") or synth.title

    def _notes(self) -> list[Text]:
        notes = []
        if recorder := self._recorder:
            progress = console.minutes(recorder.seconds) if recorder.has_started else "at the first note"
            notes.append(Text(f"● REC {'failed' if recorder.has_failed else progress}", "red"))
        if backing := self._backing:
            notes.append(Text(f"song {console.minutes(backing.played_s)}/{console.minutes(backing.length_s)}"))
        if self._piano:
            notes.append(Text(f"A = C{self._piano.octave}  velocity {self._piano.velocity}", "dim"))
        return notes

    def _report_takes(self) -> None:
        if self._recorder and not self._recorder.has_started:
            console.say("Nothing was played, so nothing was recorded")
        for file in self._recorder.files if self._recorder else ():
            console.say(f"Recorded {file}")

    def _report_dropouts(self) -> None:
        if dropouts := self._player.output.dropouts:
            console.warn(f"{console.counted(dropouts, 'dropout')}; a larger buffer may help")


def _is_own_yaml(file: Path) -> bool:
    return file.suffix.lower() in catalog.YAML_SUFFIXES and not catalog.factory_name(file)
