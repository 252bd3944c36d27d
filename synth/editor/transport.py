"""The recorder, and a song that is dropped on the page: playing it and exporting it."""

import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path, PurePath
from typing import Literal

import mido
import numpy as np
import platformdirs
from pydantic import Base64Bytes

from synth.editor.background import Background
from synth.editor.history import History
from synth.editor.protocol import Message, command
from synth.editor.state import State
from synth.errors import SynthError
from synth.formats import scala
from synth.formats.audio_file import check_format, write_audio
from synth.formats.midi_file import Song, read_song
from synth.live.recorder import Recorder
from synth.midi.kinds import chooses_sound, is_press
from synth.model.spelling import slug
from synth.songs.rendering import LONGEST_TAIL_S, render_song, timed_messages
from synth.synthesizer import Synth

_TUNING_SUFFIXES = (".scl", ".xsz", ".kbm")
_SLICES = 240  # of a song's overview
_AHEAD_S = 0.015  # events keep their order, so keys and knobs wait as long as a song is sent ahead
_POLL_S = 0.003


def recordings_folder() -> Path:
    return platformdirs.user_music_path() / "Halosynth"


def _new_recording(stem: str, suffix: str) -> Path:
    recordings_folder().mkdir(parents=True, exist_ok=True)
    files = (recordings_folder() / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    return next(file for file in files if not file.exists() and not file.is_symlink())


def _is_overruled(message: mido.Message, state: State) -> bool:
    """A song's program change gives way to an instrument that the user has picked."""
    return message.type == "program_change" and any(
        sound and sound.is_chosen and (part.channel or index + 1) == message.channel + 1
        for index, (part, sound) in enumerate(zip(state.session.parts, state.sounds, strict=True))
    )


class Transport:
    def __init__(self, synth: Synth, history: History, notify: Callable[[str, bool], None]) -> None:
        self._synth, self._history, self._notify = synth, history, notify
        self._song, self._name = Song((), 0), ""
        self.overview: Message | None = None
        self._recorder: Recorder | None = None
        self._recording = ExitStack()
        self._playing, self._exporting = (Background("song", lambda error: notify(error, True)) for _ in range(2))
        self._song_s: float | None = None
        self._export_share: float | None = None

    def status(self) -> Message:
        take = self._recorder
        recording = take and {"seconds": int(take.seconds), "is_paused": take.is_paused}
        return {"recording": recording, "song_s": self._song_s, "export_share": self._export_share}

    def close(self) -> None:
        with self._recording:
            self._recorder = None
            self._exporting.stop()
            self._playing.stop()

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
        """The name is only shown, and never becomes part of a path."""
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
        self._history.note()

    def _open(self, song: Song, name: str) -> None:
        """Each channel gets the instrument that the song starts it with, unless the user has picked one."""
        self.stop_song()
        keys: dict[int, list[set[int]]] = defaultdict(lambda: [set() for _ in range(_SLICES)])
        opening = []
        for time_s, message in song.events:
            if is_press(message):
                keys[message.channel][min(int(_SLICES * time_s / (song.length_s or 1)), _SLICES - 1)].add(message.note)
            elif chooses_sound(message) and message.channel not in keys:
                opening.append(message)
        for message in opening:
            if not _is_overruled(message, self._history.state):
                self._synth.send(message)
        channels = [{"channel": channel + 1, "activity": list(map(sorted, keys[channel]))} for channel in sorted(keys)]
        self._song, self._name = song, name
        self.overview = {"name": name, "length_s": song.length_s, "channels": channels}

    # The song

    def _opened_song(self) -> Song:
        if not self.overview:
            raise SynthError("drop a MIDI file on the page first")
        return self._song

    @command
    def play_song(self) -> None:
        synth, song = self._synth, self._opened_song()

        def play(stopping: threading.Event) -> None:
            ahead_frames = round(_AHEAD_S * synth.sample_rate)
            start = synth.frame + ahead_frames
            try:
                for frame, message in timed_messages(song, synth.sample_rate):
                    while synth.frame + ahead_frames < start + frame and not stopping.wait(_POLL_S):
                        self._song_s = round(max(synth.frame - start, 0) / synth.sample_rate, 1)
                    if stopping.is_set():
                        synth.panic()
                        return
                    if not _is_overruled(message, self._history.state):  # only now: the user may just have picked
                        synth.send(message, start + frame, can_be_learned=False)
            finally:
                self._song_s = None

        self._playing.start(play)

    @command
    def stop_song(self) -> None:
        self._playing.stop()

    @command
    def export_song(self, suffix: Literal[".wav", ".flac", ".ogg", ".mp3"]) -> None:
        """On a synthesizer of its own, so that this one plays on."""
        state, rate, song = self._history.state, self._synth.sample_rate, self._opened_song()
        song = song._replace(events=(each for each in song.events if not _is_overruled(each.message, state)))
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
