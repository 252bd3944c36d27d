"""Questions about MIDI messages, asked of a whole array of words at once. `Track` says what a word holds."""

import numpy as np

from synth.control.track import OTHER
from synth.midi.controls import CHANNELS, Control
from synth.realtime.midi.message import CONTROL_CHANGE, NOTE_OFF, NOTE_ON, PROGRAM_CHANGE


def _kind_of(words: np.ndarray) -> np.ndarray:
    return words.astype(np.uint8) & 0xF0


def has_channel(words: np.ndarray) -> np.ndarray:
    return np.not_equal(_kind_of(words), OTHER)


def channel_of(words: np.ndarray) -> np.ndarray:
    """A message that has no channel gives 0."""
    return words.astype(np.uint8) & 0x0F


def with_channel(words: np.ndarray, channels: np.ndarray) -> np.ndarray:
    """A message that has no channel stays as it is."""
    return np.where(has_channel(words), words >> 4 << 4 | channels.astype(words.dtype), words)


def channels_in(words: np.ndarray) -> set[int]:
    return set(np.flatnonzero(np.bincount(channel_of(words))).tolist())


def key_of(words: np.ndarray) -> np.ndarray:
    return words >> 8 & 0x7F


def is_note(words: np.ndarray) -> np.ndarray:
    kinds = _kind_of(words)
    return np.logical_or(kinds == NOTE_ON, kinds == NOTE_OFF)


def is_press(words: np.ndarray) -> np.ndarray:
    """A note-on with no velocity is a note-off."""
    return np.logical_and(_kind_of(words) == NOTE_ON, words > 0xFFFF)


def without_velocity(words: np.ndarray) -> np.ndarray:
    return words & 0xFFFF


def is_program_change(words: np.ndarray) -> np.ndarray:
    return np.equal(_kind_of(words), PROGRAM_CHANGE)


def chooses_sound(words: np.ndarray) -> np.ndarray:
    """Program changes and bank selects do."""
    is_bank = (_kind_of(words) == CONTROL_CHANGE) & np.isin(key_of(words), (Control.BANK, Control.BANK_FINE))
    return np.logical_or(is_bank, is_program_change(words))


def first_presses(words: np.ndarray) -> np.ndarray:
    """For each channel, the index of its first note; or the count of the words if it has none."""
    presses, firsts = np.flatnonzero(is_press(words)), np.full(CHANNELS, len(words))
    np.minimum.at(firsts, channel_of(words[presses]), presses)
    return firsts


def chooses_first_sound(words: np.ndarray) -> np.ndarray:
    """Those that choose a sound before their channel's first note."""
    return np.logical_and(chooses_sound(words), np.arange(len(words)) < first_presses(words)[channel_of(words)])
