"""A song that is dropped on the page: playing it, its channels' instruments, and exporting it."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import PurePath
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Base64Bytes, Field

from synth.control.settings import channel_of
from synth.editor.background import Background, StoppedError
from synth.editor.downloads import Downloads, new_recording
from synth.editor.feature import Feature, Notify
from synth.editor.history import History
from synth.editor.protocol import Message, command, command_in
from synth.editor.small_uploads import as_file
from synth.errors import SynthError
from synth.formats.audio_file import check_format, write_audio
from synth.formats.midi_file import MAX_HOURS, Song, read_song
from synth.midi.controls import CHANNELS, KEYS
from synth.model.spelling import slug
from synth.songs import words
from synth.songs.chasing import SeekableSong
from synth.songs.player import SongPlayer, rendered_as_played
from synth.songs.rendering import LONGEST_TAIL_S
from synth.studio.jobs import JobQueue
from synth.synthesizer import Synth

_SLICES = 240  # of a song's overview


class _Opened(NamedTuple):
    name: str
    player: SongPlayer
    overview: Message


def _activity(song: Song, length_s: float) -> list[Message]:
    """For each channel that plays, the keys that are struck in each slice of the song."""
    notes = song.only(words.is_press(song.words))
    slices = np.minimum((_SLICES * notes.times_s / length_s).astype(int), _SLICES - 1)
    is_struck = np.zeros((CHANNELS, _SLICES, KEYS), bool)
    is_struck[words.channel_of(notes.words), slices, words.key_of(notes.words)] = True
    return [
        {"channel": channel + 1, "activity": [np.flatnonzero(keys).tolist() for keys in is_struck[channel]]}
        for channel in sorted(words.channels_in(notes.words))
    ]


class Songs(Feature):
    """Its commands have queues of their own, so that no edit waits for a song. Its channels count from 1."""

    def __init__(self, synth: Synth, history: History, downloads: Downloads, notify: Notify) -> None:
        self._synth, self._history, self._downloads, self._notify = synth, history, downloads, notify
        self._opened: _Opened | None = None
        self._own_titles: dict[int, str] = {}  # by channel
        self._followed_s = 0
        self._exporting = Background("export", lambda error: notify(error, True))
        self._export_share: float | None = None
        self._following, self._closing = JobQueue(lambda error: notify(error, True)), ExitStack()
        self._following.start("halosynth-song")
        self._closing.callback(synth.watch(self._follow_soon))
        self._closing.callback(synth.studio.programs.warned.add(lambda text: notify(text, False)))
        self._closing.callback(self._exporting.stop)

    def status(self) -> Message:
        place = None
        if opened := self._opened:
            player = opened.player
            seconds = player.frame / self._synth.sample_rate
            place = {"seconds": round(seconds, 1), "is_playing": player.is_playing, "is_looping": player.is_looping}
            if player.has_ended or int(seconds) != self._followed_s:  # a picked channel's programs reach no watcher
                self._followed_s = int(seconds)
                self._follow_soon()
        return {"song": place, "export_share": self._export_share}

    def messages(self) -> dict[str, Message]:
        return {"song": {"song": self._opened and self._opened.overview}, "song_parts": {"parts": self._parts()}}

    def _parts(self) -> dict[int, Message]:
        """By channel: the parts that are heard on it, the song's own instrument, and whether they follow that."""
        studio, titles = self._synth.studio, self._own_titles
        if not titles:
            return {}
        silent, chosen = studio.silent_parts, studio.chosen_channels
        heard = [(at, channel_of(part, at)) for at, part in enumerate(studio.session.parts) if part.enabled]
        return {
            channel + 1: {
                "parts": [part for part, own in heard if own == channel and part not in silent],
                "own_title": title,
                "is_picked": channel in chosen,
            }
            for channel, title in titles.items()
        }

    def panic(self) -> None:
        if opened := self._opened:
            opened.player.stop()
            self._follow_soon()

    def close(self) -> None:
        self._closing.close()
        if thread := self._following.stop():
            thread.join()
        if self._opened:
            self._opened.player.close()

    def _follow_soon(self) -> None:
        self._following.add("follow", self._follow)

    def _follow(self) -> None:
        if opened := self._opened:
            opened.player.follow()
            sounds = opened.player.own_sounds()
            if opened is self._opened:
                self._own_titles = {channel: sound.title if sound else "None" for channel, sound in sounds.items()}

    def _open_song(self) -> _Opened:
        if not self._opened:
            raise SynthError("drop a MIDI file on the page first")
        return self._opened

    @command_in("song")
    def upload(self, name: str, content: Base64Bytes) -> None:
        """Opens a song. If it cannot be read, the one before it plays on."""
        name, rate = PurePath(name).name, self._synth.sample_rate
        with as_file(name, content, ".mid") as upload:
            song = read_song(upload.file, lambda text: self._notify(upload.with_original_names(text), True))
        seekable, old = SeekableSong(song, rate), self._opened
        length_s = seekable.length_frames / rate
        overview = {"name": name, "length_s": length_s, "channels": _activity(song, length_s)}
        if old:
            old.player.close()
        self._opened = _Opened(name, SongPlayer(self._synth, seekable, bool(old and old.player.is_looping)), overview)
        self._own_titles = {}
        self._follow_soon()  # the page shows the song while its sounds load

    @command_in("song")
    def play_song(self) -> None:
        self._open_song().player.play()

    @command_in("song")
    def pause_song(self) -> None:
        self._open_song().player.pause()

    @command_in("song")
    def stop_song(self) -> None:
        self.panic()

    @command_in("song")
    def seek_song(self, seconds: Annotated[float, Field(ge=0, le=MAX_HOURS * 3600)]) -> None:
        self._open_song().player.seek(round(seconds * self._synth.sample_rate))

    @command_in("song")
    def loop_song(self, is_looping: bool) -> None:
        self._open_song().player.is_looping = is_looping

    @command
    def follow_song(self, channel: Annotated[int, Field(ge=1, le=CHANNELS)]) -> None:
        """Takes back the instruments that were picked for a channel."""
        if channel - 1 in self._synth.studio.set_list_channels:
            raise SynthError(f"channel {channel} plays the set list, so it cannot follow the song")
        self._open_song().player.give_back(channel - 1)
        self._history.record()

    @command_in("export")
    def export_song(self, suffix: Literal[".wav", ".flac", ".ogg", ".mp3"]) -> None:
        """Renders the song on a second synthesizer, so that the editor's plays on."""
        opened, rate = self._open_song(), self._synth.sample_rate
        if self._export_share is not None:
            raise SynthError("an export is under way; wait for it or cancel it")
        song, file = opened.player.song, new_recording(f"song-{slug(PurePath(opened.name).stem)[:50]}", suffix)
        check_format(file, rate)
        rendered = rendered_as_played(self._synth, song)

        def blocks(stopping: threading.Event) -> Iterator[np.ndarray]:
            frames = 0
            for block in rendered:
                if stopping.is_set():
                    raise StoppedError
                frames += len(block)
                self._export_share = round(min(frames / song.length_frames, 1), 2)
                yield block

        def export(stopping: threading.Event) -> None:
            try:
                write_audio(file, blocks(stopping), rate, most_seconds=song.length_frames / rate + LONGEST_TAIL_S)
                self._downloads.announce(file, f"Exported {file}")
            finally:
                self._export_share = None

        self._exporting.stop()
        self._export_share = 0
        self._exporting.start(export)

    @command_in("export")
    def cancel_export(self) -> None:
        """It leaves no file."""
        self._exporting.stop()
