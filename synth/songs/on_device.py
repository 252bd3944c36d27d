"""A song played through a device."""

import time
from collections.abc import Iterator

from synth.formats.midi_file import Song
from synth.live.player import Player
from synth.songs.rendering import LONGEST_TAIL_S
from synth.songs.timing import track_of
from synth.synthesizer import Synth

_LEAD_IN_S = 0.2  # of silence, while the device settles
_PAUSE_S = 0.02


def play_song(synth: Synth, player: Player, song: Song) -> Iterator[float]:
    """Yields the seconds played, many times a second, until the song and its tail are over."""
    rate = synth.sample_rate
    track = track_of(song, rate)
    playback = synth.play(track, player.frame + round(_LEAD_IN_S * rate))
    latest_frame = playback.start_frame + int(track.frames[-1]) + LONGEST_TAIL_S * rate
    try:
        while not (playback.is_done and synth.is_silent) and player.frame < latest_frame:
            player.check()
            yield max(player.frame - playback.start_frame, 0) / rate
            time.sleep(_PAUSE_S)
    finally:
        playback.stop()
