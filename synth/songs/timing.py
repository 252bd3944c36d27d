"""A song as the track that a synthesizer plays."""

import mido
import numpy as np

from synth.control.track import Track, word_of
from synth.formats.midi_file import DEFAULT_BEAT_US, Song
from synth.midi.controls import Control
from synth.songs.overlaps import untangled
from synth.songs.words import channels_in


def track_of(song: Song, sample_rate: int) -> Track:
    """Each event on its nearest frame, after the default tempo. When the song ends, whatever it left down is let go."""
    song, others = untangled(song), list(song.others)
    opening = [word_of(mido.MetaMessage("set_tempo", tempo=DEFAULT_BEAT_US), others)]
    closing = [
        word_of(mido.Message("control_change", channel=channel, control=int(control)), others)
        for channel in sorted(channels_in(song.words) | {0})  # never none, so that the last frame is the song's end
        for control in (Control.SUSTAIN, Control.SOSTENUTO, Control.ALL_NOTES_OFF)
    ]
    end_s = song.times_s.max(initial=song.length_s)
    times_s = np.concatenate([[0], song.times_s, [end_s] * len(closing)])
    words = np.concatenate([np.array(opening, np.uint32), song.words, np.array(closing, np.uint32)])
    return Track(np.rint(times_s * sample_rate).astype(np.int64), words, others)
