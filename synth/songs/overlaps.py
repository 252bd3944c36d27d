"""Notes of a song that overlap on one key.

A note-off ends every note on its key, so that none can hang. But songs often strike a key again just before they let
it go, and the new note would end at once. In a song we can look ahead, and see that it has a note-off of its own.
"""

from dataclasses import replace

import numpy as np

from synth.formats.midi_file import Song
from synth.songs.words import channel_of, is_note, is_press, key_of, without_velocity

LOOK_AHEAD_S = 20
_TOGETHER_S = 0.03  # strikes this close are one note doubled, as by two tracks


def untangled(song: Song) -> Song:
    """A new strike ends the note before it, and the key stays down until its last note-off.

    Where the note-offs do not add up within the look-ahead, the events stay as they are.
    """
    repeated_strikes, early_note_offs = _overlaps(song)
    copies = np.ones(len(song.words), np.int8)
    copies[repeated_strikes], copies[early_note_offs] = 2, 0
    words = song.words.repeat(copies)
    first_copies = np.cumsum(copies, dtype=np.int32)[repeated_strikes] - 2
    words[first_copies] = without_velocity(words[first_copies])
    return replace(song, times_s=song.times_s.repeat(copies), words=words)


def _overlaps(song: Song) -> tuple[np.ndarray, np.ndarray]:
    """The indices of each new strike of a key that is down, and of each note-off but that key's last."""
    notes, keys = _notes_by_key(song.words)
    is_strike = is_press(song.words)[notes]
    open_before = _open_notes_before(is_strike, keys)

    # From here on, an index counts in `notes`.
    strikes = np.flatnonzero(is_strike)
    again = np.flatnonzero(open_before[strikes])
    struck_s, last_struck_s = song.times_s[notes[strikes[again]]], song.times_s[notes[strikes[again - 1]]]
    repeated_strikes = strikes[again[struck_s > last_struck_s + _TOGETHER_S]]
    early_note_offs = np.flatnonzero(~is_strike & (open_before > 1))
    last_note_offs = np.flatnonzero(~is_strike & (open_before == 1))

    def let_go_in_time(events: np.ndarray) -> np.ndarray:
        """The song's indices of those whose key is let go no later than the first event beyond the look-ahead."""
        following = np.searchsorted(last_note_offs, events)
        has_following = following < len(last_note_offs)
        events, ends = events[has_following], last_note_offs[following[has_following]]
        is_in_time = song.times_s[notes[ends] - 1] < song.times_s[notes[events]] + LOOK_AHEAD_S
        return np.asarray(notes[events[(keys[ends] == keys[events]) & is_in_time]])

    return let_go_in_time(repeated_strikes), let_go_in_time(early_note_offs)


def _notes_by_key(words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The indices of all note-ons and note-offs, key after key and each key's in order of time, and their keys.

    Each channel has keys of its own.
    """
    notes = np.flatnonzero(is_note(words)).astype(np.int32)
    keys = (channel_of(words).astype(np.uint16) << 7 | key_of(words).astype(np.uint16))[notes]
    order = np.argsort(keys, kind="stable")
    return notes[order], keys[order]


def _open_notes_before(is_strike: np.ndarray, keys: np.ndarray) -> np.ndarray:
    """How many strikes of its key still lack a note-off when each event comes.

    A count that stops at zero is the plain running sum, less the lowest that this sum has been.
    """
    steps = np.where(is_strike, np.int8(1), np.int8(-1))
    sums = np.cumsum(steps, dtype=np.int64) - steps
    sums -= keys * np.int64(len(keys))  # so that each key starts below all sums before it, and counts from zero
    sums -= np.minimum.accumulate(sums)
    return sums
