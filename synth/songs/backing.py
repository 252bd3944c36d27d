"""A song to play along with."""

from collections.abc import Collection

import mido
import numpy as np

from synth.control.performance import rest_event
from synth.control.playback import Playback
from synth.control.settings import channel_of
from synth.control.track import Track, message_of, word_of
from synth.formats.midi_file import Song
from synth.midi.controls import CHANNELS, DRUM_CHANNEL
from synth.songs import words
from synth.songs.timing import track_of
from synth.studio.sounds import Sound
from synth.synthesizer import Synth

_KEYBOARD_CHANNEL = 0


class Backing:
    """Keyboards send on the first channel, so the song's part there moves to a channel that is free.

    If none is, it stays, and gives up its choice of sound. With `is_as_written`, all parts stay, and those on
    `chosen_channels` give that up.
    """

    def __init__(
        self,
        song: Song,
        sample_rate: int,
        is_as_written: bool = False,
        chosen_channels: Collection[int] = range(CHANNELS),
    ) -> None:
        self.length_s = song.length_s
        track, self._channels = _arranged(track_of(song, sample_rate), is_as_written, chosen_channels)
        is_late_or_note = np.append((track.frames > 0) | words.is_press(track.words), True)
        opening, rest = np.split(track.words, [is_late_or_note.argmax()])
        self._cues = [message_of(word, track.others) for word in opening.tolist()] + _first_sounds(
            track, self._channels
        )
        others = list(track.others)
        start = np.array([word_of(mido.Message("start"), others)], np.uint32)  # so that the bar begins with the song
        channels = words.channels_in(track.words[words.has_channel(track.words)])
        end = np.array([word_of(rest_event(channels), others)], np.uint32)
        frames = np.concatenate([[0], track.frames[len(opening) :], track.frames[-1:]])
        self._track = Track(frames, np.concatenate([start, rest, end]), others)
        self._sounds_before: list[Sound | None] = []
        self._playing: tuple[Synth, Playback] | None = None

    def cue(self, synth: Synth) -> None:
        """Loads the song's sounds before the synthesizer goes live, where the first notes would not wait for them."""
        self._sounds_before = list(synth.studio.gig.sounds)
        for message in self._cues:
            synth.send(message, can_be_learned=False)

    def start(self, synth: Synth, frame: int) -> Playback:
        """Plays all that `cue` has not sent."""
        playback = synth.play(self._track, frame)
        self._playing = synth, playback
        return playback

    def tidy_up(self) -> None:
        """Once the song is over, gives the parts whose sounds it chose their earlier ones back. Call it often."""
        if not (self._playing and self._playing[1].is_done and self._sounds_before):
            return
        synth, before, self._sounds_before = self._playing[0], self._sounds_before, []
        studio, gig = synth.studio, synth.studio.gig
        with studio.editing:
            with studio.lock:
                gig.reset_drum_parts()
                synth.dispatcher.programs.is_xg = False
            parts = enumerate(zip(gig.session.parts, gig.sounds, strict=True))
            songs = [
                at
                for at, (part, now) in parts
                if channel_of(part, at) in self._channels and not (now and now.is_chosen)
            ]
            studio.apply(None, {part: before[part] for part in songs}, scene=gig)

    @property
    def played_s(self) -> float:
        if not self._playing:
            return 0
        synth, playback = self._playing
        return min(max(synth.frame - playback.start_frame, 0) / synth.sample_rate, self.length_s)


def _arranged(track: Track, is_as_written: bool, chosen_channels: Collection[int]) -> tuple[Track, set[int]]:
    """The track without the channels that play no note, and the channels on which it may choose the sound."""
    used = words.channels_in(track.words[words.is_press(track.words)])
    new_channels = np.arange(CHANNELS, dtype=np.uint8)
    if _KEYBOARD_CHANNEL in used and not is_as_written:
        new_channels[_KEYBOARD_CHANNEL] = max(set(range(CHANNELS)) - used - {DRUM_CHANNEL}, default=_KEYBOARD_CHANNEL)
    own_channels = {int(new_channels[each]) for each in used}.difference(
        chosen_channels if is_as_written else [_KEYBOARD_CHANNEL]
    )

    channels = words.channel_of(track.words)
    is_allowed = ~words.chooses_sound(track.words) | np.isin(new_channels[channels], list(own_channels))
    is_kept = ~words.has_channel(track.words) | (np.isin(channels, list(used)) & is_allowed)
    moved = words.with_channel(track.words, new_channels[channels])
    return Track(track.frames[is_kept], moved[is_kept], track.others), own_channels


def _first_sounds(track: Track, channels: set[int]) -> list[mido.Message]:
    """The messages that give each channel the sound of its first note: program 0, unless the track names another."""
    choices = track.words[words.chooses_first_sound(track.words)]
    without_program = sorted(channels - words.channels_in(choices[words.is_program_change(choices)]))
    defaults = [mido.Message("program_change", channel=channel) for channel in without_program]
    return [message_of(word, track.others) for word in choices.tolist()] + defaults
