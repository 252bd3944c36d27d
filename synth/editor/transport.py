"""The recorder, and a song that is dropped on the page: playing it and exporting it."""

import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from itertools import count
from pathlib import Path, PurePath
from typing import Literal

import numpy as np
import platformdirs
from pydantic import Base64Bytes

from synth.control.playback import Playback
from synth.control.settings import channel_of
from synth.editor.background import Background
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, command
from synth.editor.state import State
from synth.errors import SynthError
from synth.formats import scala
from synth.formats.audio_file import check_format, write_audio
from synth.formats.midi_file import Song, read_song
from synth.live.recorder import Recorder
from synth.midi.controls import CHANNELS
from synth.model.spelling import slug
from synth.songs import words
from synth.songs.rendering import LONGEST_TAIL_S, render_song
from synth.songs.timing import track_of
from synth.synthesizer import Synth

_TUNING_SUFFIXES = (".scl", ".xsz", ".kbm")
_SLICES = 240  # of a song's overview
_KEYS = 128


def recordings_folder() -> Path:
    return platformdirs.user_music_path() / "Halosynth"


def _new_recording(stem: str, suffix: str) -> Path:
    recordings_folder().mkdir(parents=True, exist_ok=True)
    files = (recordings_folder() / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    return next(file for file in files if not file.exists() and not file.is_symlink())


def _picked_channels(state: State) -> list[int]:
    """The channels whose instrument the user has picked. A song's program changes give way there."""
    parts = enumerate(zip(state.session.parts, state.sounds, strict=True))
    return [channel_of(part, index) for index, (part, sound) in parts if sound and sound.is_chosen]


def _without_programs(song: Song, channels: Sequence[int]) -> Song:
    return song.only(~(words.is_program_change(song.words) & np.isin(words.channel_of(song.words), channels)))


def _activity(song: Song) -> list[Message]:
    """For each channel that plays, the keys that are struck in each slice of the song."""
    notes = song.only(words.is_press(song.words))
    slices = np.minimum((_SLICES * notes.times_s / (song.length_s or 1)).astype(int), _SLICES - 1)
    is_struck = np.zeros((CHANNELS, _SLICES, _KEYS), bool)
    is_struck[words.channel_of(notes.words), slices, words.key_of(notes.words)] = True
    return [
        {"channel": channel + 1, "activity": [np.flatnonzero(keys).tolist() for keys in is_struck[channel]]}
        for channel in sorted(words.channels_in(notes.words))
    ]


class Transport(Feature):
    def __init__(self, synth: Synth, history: History, notify: Callable[[str, bool], None]) -> None:
        self._synth, self._history, self._notify = synth, history, notify
        self._song, self._name = Song.of((), 0), ""
        self.overview: Message | None = None
        self._recorder: Recorder | None = None
        self._recording = ExitStack()
        self._playback: Playback | None = None
        self._playing = ExitStack()
        self._exporting = Background("song", lambda error: notify(error, True))
        self._export_share: float | None = None

    def status(self) -> Message:
        take = self._recorder
        recording = take and {"seconds": int(take.seconds), "is_paused": take.is_paused}
        return {"recording": recording, "song_s": self._song_s, "export_share": self._export_share}

    def messages(self) -> dict[str, Message]:
        return {"song": {"song": self.overview}}

    @property
    def _song_s(self) -> float | None:
        playback = self._playback
        if not playback or playback.is_done:
            return None
        return round(max(self._synth.frame - playback.start_frame, 0) / self._synth.sample_rate, 1)

    def close(self) -> None:
        with self._recording:
            self._recorder = None
            self._exporting.stop()
            self.stop_song()

    # Recording

    @command
    def record(self) -> None:
        if not self._recorder:
            file = _new_recording(time.strftime("take-%Y-%m-%d-%H%M%S"), ".wav")
            self._recorder = self._recording.enter_context(Recorder(self._synth.core, file))
            self._notify("Recording starts with the first note.", False)

    @command
    def pause_recording(self) -> None:
        if self._recorder:
            self._recorder.is_paused = not self._recorder.is_paused

    @command
    def stop_recording(self) -> None:
        take, self._recorder = self._recorder, None
        self._recording.close()
        if take:
            self._notify(
                f"Recorded {take.files[0]}" if take.files else "Nothing was played, so nothing is kept.", False
            )

    # Files from the page

    @command
    def upload(self, name: str, content: Base64Bytes) -> Literal["song", "tuning"]:
        """Opens a song or a tuning. Its name is only shown, and never becomes part of a path."""
        name, suffix = PurePath(name).name, PurePath(name).suffix.lower()
        with tempfile.TemporaryDirectory(prefix="halosynth-") as folder:
            file = Path(folder) / f"upload{suffix if suffix in _TUNING_SUFFIXES else '.mid'}"
            file.write_bytes(content)
            try:
                if suffix in _TUNING_SUFFIXES:
                    self._tune(file, name)
                    return "tuning"
                self._open(read_song(file), name)
                return "song"
            except SynthError as error:
                raise SynthError(str(error).replace(str(file), name)) from None

    def _tune(self, file: Path, name: str) -> None:
        if file.suffix == ".kbm":
            self._synth.set("tuning", self._synth.get("tuning") | scala.read_keymap(file))
        else:
            self._synth.load_tuning(file)
            if self._synth.get("tuning.name") in ("", file.stem):
                self._synth.set("tuning.name", PurePath(name).stem)
        self._history.record()

    def _open(self, song: Song, name: str) -> None:
        """Each channel gets the instrument that the song starts it with, unless the user has picked one."""
        self.stop_song()
        first_sounds = song.only(words.chooses_first_sound(song.words))
        for _, message in _without_programs(first_sounds, _picked_channels(self._history.state)).events:
            self._synth.send(message)
        self._song, self._name = song, name
        self.overview = {"name": name, "length_s": song.length_s, "channels": _activity(song)}

    # The song

    def _opened_song(self) -> Song:
        if not self.overview:
            raise SynthError("drop a MIDI file on the page first")
        return self._song

    @command
    def play_song(self) -> None:
        synth = self._synth
        track = track_of(self._opened_song(), synth.sample_rate)
        self.stop_song()
        playback = self._playback = synth.play(track, ignored_programs=_picked_channels(State.of(synth.studio)))

        def follow_picks() -> None:
            with synth.core.lock:  # so that the last state to be read is the last to be posted
                playback.ignore_programs(_picked_channels(State.of(synth.studio)))

        self._playing.callback(synth.watch(follow_picks))

    @command
    def stop_song(self) -> None:
        self._playing.close()
        playback, self._playback = self._playback, None
        if playback and not playback.is_done:
            playback.stop()
            self._synth.panic()

    @command
    def export_song(self, suffix: Literal[".wav", ".flac", ".ogg", ".mp3"]) -> None:
        """Renders the song on a second synthesizer, so that the editor's plays on."""
        state, rate, song = self._history.state, self._synth.sample_rate, self._opened_song()
        song = _without_programs(song, _picked_channels(state))
        file = _new_recording(f"song-{slug(PurePath(self._name).stem)[:50]}", suffix)
        check_format(file, rate)

        def blocks(stopping: threading.Event) -> Iterator[np.ndarray]:
            synth = Synth(rate)
            state._replace(sounds=tuple(each if each and each.is_chosen else None for each in state.sounds)).restore(
                synth.studio
            )
            for block in render_song(synth, song):
                if stopping.is_set():
                    raise SynthError("the export was stopped")
                self._export_share = round(min(synth.frame / rate / (song.length_s or 1), 1), 2)
                yield block

        def export(stopping: threading.Event) -> None:
            try:
                self._export_share = 0
                write_audio(file, blocks(stopping), rate, most_seconds=song.length_s + LONGEST_TAIL_S)
                self._notify(f"Exported {file}", False)
            finally:
                self._export_share = None

        self._exporting.start(export)
