"""A song on a synthesizer that is also played by hand: play, pause, seek and loop."""

import threading
from collections.abc import Iterator

import numpy as np

from synth.control.playback import Playback
from synth.control.settings import channel_of
from synth.model.session import PARTS
from synth.songs.chasing import SeekableSong
from synth.songs.rendering import render_track
from synth.studio.sounds import Sound
from synth.studio.studio import ProgramRequest
from synth.synthesizer import Synth


class SongPlayer:
    """Parts that follow programs have the song's sounds for its present place, loaded before it plays on from there.

    `stop`, `pause` and the properties never wait for that. Call `follow` after changes of the synthesizer.
    """

    def __init__(self, synth: Synth, song: SeekableSong, is_looping: bool = False) -> None:
        self._synth, self._studio, self.song = synth, synth.studio, song
        self._is_looping = is_looping
        self._place: tuple[int, Playback | None] = 0, None  # the song's frame, and what plays on from there
        self._loading = threading.RLock()  # taken before the studio's locks
        self._chosen: list[int] = []  # channels, when last followed
        self._scene = synth.studio.scene  # likewise
        self._loaded: dict[int, tuple[ProgramRequest, Sound | None]] = {}  # by part, so that following is cheap
        self._sounds: dict[ProgramRequest, Sound | None] = {}
        self._is_cued = False  # for the present place
        self._is_closed = False
        self._unwatch = synth.watch(self._spare_picks)

    def close(self) -> None:
        self._unwatch()
        self.stop()
        with self._loading:
            self._is_closed = True

    @property
    def is_playing(self) -> bool:
        playback = self._place[1]
        return bool(playback and not playback.is_done)

    @property
    def has_ended(self) -> bool:
        """By itself, and `follow` has not gone back to the start yet."""
        playback = self._place[1]
        return bool(playback and playback.is_done)

    @property
    def frame(self) -> int:
        frame, playback = self._place
        if not playback:
            return frame
        played = max(self._synth.frame - playback.start_frame, 0)
        return 0 if playback.is_done else (frame + played) % self.song.length_frames

    @property
    def is_looping(self) -> bool:
        return self._is_looping

    @is_looping.setter
    def is_looping(self, is_looping: bool) -> None:
        with self._studio.lock:
            self._is_looping = is_looping
            if playback := self._place[1]:
                playback.repeat(is_looping)

    def play(self) -> None:
        with self._loading:
            if self.is_playing:
                return
            self._halt(frame := self.frame)
            self.follow()
            track = self.song.repeatable_track_from(frame)
            playback = self._synth.play(track, ignored_programs=self._studio.chosen_channels)
            with self._studio.lock:
                self._place = frame, playback
                playback.repeat(self._is_looping)
            self._spare_picks()

    def pause(self) -> None:
        """Notes are released, and ring out."""
        self._halt(self.frame)

    def stop(self) -> None:
        """Goes back to the start. If it was playing, all sound ends."""
        if self._halt(0):
            self._synth.panic()

    def seek(self, frame: int) -> None:
        with self._loading:
            if self._halt(min(max(frame, 0), self.song.length_frames - 1)):
                self.play()
            else:
                self.follow()

    def _halt(self, frame: int) -> bool:
        """Returns whether it was playing."""
        with self._studio.lock:
            was_playing, playback = self.is_playing, self._place[1]
            self._place, self._is_cued = (frame, None), False
            if playback and was_playing:
                playback.stop()
                self._synth.end_performance(self.song.channels)
            return was_playing

    # Sounds

    def _spare_picks(self) -> None:
        """The song's program changes give way to the user's choice, from the moment that it is made."""
        with self._studio.lock:
            if playback := self._place[1]:
                playback.ignore_programs(self._studio.chosen_channels)

    def follow(self) -> None:
        """Loads what the parts that follow programs lack: after a move in the song, an undo, or another session."""
        studio = self._studio
        with self._loading:
            if self._is_closed:
                return
            with studio.lock:
                if self.has_ended:
                    self._halt(0)
                self._request_programs()
            for part in range(PARTS):
                if self._lacking(part):
                    with studio.editing:  # which keeps a pick from coming between
                        if request := self._lacking(part):
                            studio.load_program(part, *request, scene=studio.scene)
                            self._loaded[part] = request, studio.sounds[part]

    def _lacking(self, part: int) -> ProgramRequest | None:
        """The program that a part should load, if it may not have that yet."""
        studio = self._studio
        channel, sound = channel_of(studio.session.parts[part], part), studio.sounds[part]
        request = studio.programs_heard.get(channel)
        loaded_request, loaded_sound = self._loaded.get(part, (None, None))
        if (request == loaded_request and sound is loaded_sound) or not (sound or channel in self.song.channels):
            return None
        is_picked = studio.is_chosen(part) or channel in studio.chosen_channels
        return request if studio.follows_programs and not is_picked else None

    def _request_programs(self) -> None:
        """A channel keeps a program that it has heard since the song was cued, be that the song's or a keyboard's."""
        studio, choices = self._studio, self.song.choices_at(self.frame)
        for channel, request in enumerate(choices.programs):
            if not self._is_cued or channel in self._chosen or channel not in studio.programs_heard:
                studio.programs_heard[channel] = request
        if not self._is_cued or self._scene is not studio.scene:
            self._synth.dispatcher.programs.is_xg = choices.is_xg
            parts = enumerate(studio.session.parts)
            studio.scene.is_drum_part = [choices.is_drums[channel_of(part, index)] for index, part in parts]
        self._chosen, self._scene, self._is_cued = studio.chosen_channels, studio.scene, True

    def own_sounds(self) -> dict[int, Sound | None]:
        """By channel, those that the song has now, whatever the user has picked."""
        requests = self.song.choices_at(self.frame).programs
        return {channel: self._sound_for(requests[channel]) for channel in self.song.channels}

    def _sound_for(self, request: ProgramRequest) -> Sound | None:
        if request not in self._sounds:
            file = self._studio.programs.file(*request)
            self._sounds[request] = self._studio.programs.sound(file) if file else None
        return self._sounds[request]

    def give_back(self, channel: int) -> None:
        """Takes back the user's choices on a channel, whose parts then follow the song again."""
        studio = self._studio
        with self._loading, studio.editing:
            parts = [index for index, part in enumerate(studio.session.parts) if channel_of(part, index) == channel]
            studio.apply(None, dict.fromkeys(filter(studio.is_chosen, parts), self.own_sounds().get(channel)))
            with studio.lock:
                studio.programs_heard.pop(channel, None)


def rendered_as_played(synth: Synth, song: SeekableSong) -> Iterator[np.ndarray]:
    """The song on a second synthesizer with this one's present seed, session and picks, as `render_song` gives it."""
    snapshot = synth.studio.snapshot()

    def blocks() -> Iterator[np.ndarray]:
        other = Synth(synth.sample_rate)
        other.dispatcher.reset(snapshot)
        SongPlayer(other, song).follow()
        yield from render_track(other, song.track_from(0))

    return blocks()
