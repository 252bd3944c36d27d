"""A song played through a device, each event sent a little ahead with its frame."""

import time
from collections.abc import Iterator

from synth.formats.midi_file import Song
from synth.live.player import Player
from synth.songs.rendering import LONGEST_TAIL_S, timed_messages

_AHEAD_S = 0.2
_PAUSE_S = 0.02


def play_song(player: Player, song: Song) -> Iterator[float]:
    """Yields the seconds played, many times a second, until the song and its tail are over."""
    synth = player.synth
    ahead_frames = round((_AHEAD_S + player.output.latency_s) * synth.sample_rate)
    start = player.frame + ahead_frames

    def wait_for(frame: int) -> Iterator[float]:
        while player.frame < frame:
            player.check()
            yield max(player.frame - start, 0) / synth.sample_rate
            time.sleep(_PAUSE_S)

    end = start
    for frame, message in timed_messages(song, synth.sample_rate):
        end = start + frame
        yield from wait_for(end - ahead_frames)
        player.send(message, end)
    yield from wait_for(end + ahead_frames)
    while not synth.is_silent and player.frame < end + LONGEST_TAIL_S * synth.sample_rate:
        yield from wait_for(player.frame + 1)
