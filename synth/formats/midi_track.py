"""One track of a MIDI file, from its bytes to arrays of ticks and words.

The scanner is written once and runs two ways: compiled, for long songs, and as plain Python, so that a short song
never waits for the compiler.
"""

import functools
from typing import NamedTuple

import mido
import numpy as np
from mido.frozen import freeze_message
from numba.extending import register_jitable

from dsp.native.kernel import COMPILE_OPTIONS, kernel
from dsp.native.records import INT, LONG, SPAN, UINT, Array, Record, items, record
from dsp.native.setup import span_of
from synth.control.track import word_of

META = 0xFF  # a meta event's word is `META | beat_us << 8`, where `beat_us` is 0 unless it is a tempo

_SYSEX, _QUARTER_FRAME, _SONG_POSITION, _SONG_SELECT, _END_OF_SYSEX = 0xF0, 0xF1, 0xF2, 0xF3, 0xF7
_PROGRAM_CHANGE, _CHANNEL_PRESSURE = 0xC0, 0xD0
_TEMPO, _END_OF_TRACK = 0x51, 0x2F
_SHORTEST_EVENT_BYTES = 2

_BYTE = np.dtype(np.uint8)
_SOURCE = record(content=SPAN)
_EVENTS = record(ticks=SPAN, words=SPAN, packet_positions=SPAN)
_RESULT = record(count=LONG, is_damaged=LONG)

_python_or_compiled = register_jitable(no_cfunc_wrapper=True, **COMPILE_OPTIONS)


class TrackEvents(NamedTuple):
    ticks: np.ndarray
    words: np.ndarray  # as in a `Track`, or a meta event's
    is_damaged: bool  # if so, these are the events before the damage


class TrackReader:
    """Reads the tracks of one file. Their words all refer to `others`, which holds each message once."""

    def __init__(self, is_compiled: bool) -> None:
        self.others: list[mido.Message] = []
        self._scan = _scan_compiled if is_compiled else _scan_interpreted
        self._words_in = functools.cache(self._parse)

    def read(self, content: bytes) -> TrackEvents:
        most = len(content) // _SHORTEST_EVENT_BYTES
        ticks, words, positions = np.empty(most, LONG), np.empty(most, UINT), np.empty(most, INT)
        count, is_damaged = self._scan(content, ticks, words, positions)
        ticks, words = ticks[:count], words[:count]
        packets = np.flatnonzero((words == _SYSEX) | (words == _END_OF_SYSEX))
        if len(packets):
            messages = self._unpacked(content, words[packets].tolist(), positions[packets].tolist())
            counts = np.ones(count, LONG)
            counts[packets] = [len(each) for each in messages]
            ticks, words = np.repeat(ticks, counts), np.repeat(words, counts)
            words[(words == _SYSEX) | (words == _END_OF_SYSEX)] = [word for each in messages for word in each]
        return TrackEvents(ticks, words, is_damaged)

    def _unpacked(self, content: bytes, statuses: list[int], positions: list[int]) -> list[list[int]]:
        """The words that each packet completes.

        A sysex may come in several packets. Outside one, a 0xF7 packet holds any bytes for the cable.
        """
        messages: list[list[int]] = []
        open_sysex = bytearray()
        for status, position in zip(statuses, positions, strict=True):
            length, start = _number(content, position)
            data = content[start : start + length]
            if status == _SYSEX:
                open_sysex = bytearray([_SYSEX])
            if open_sysex:
                open_sysex += data
                if not data.endswith(bytes([_END_OF_SYSEX])):
                    messages.append([])
                    continue
                data, open_sysex = bytes(open_sysex), bytearray()
            messages.append(self._words_in(data))
        return messages

    def _parse(self, data: bytes) -> list[int]:
        """A system reset has a meta event's status, and is as silent."""
        messages = [freeze_message(each) for each in mido.parse_all(data) if not each.is_realtime]
        return [META if each.type == "reset" else word_of(each, self.others) for each in messages]


@_python_or_compiled
def _scan(content: Array, ticks: Array, words: Array, packet_positions: Array) -> tuple[int, bool]:
    """Returns how many events it wrote, and whether it stopped at damage.

    A sysex packet's word is its status alone, and `packet_positions` says where its length stands in `content`.
    """
    size, position, tick, count = len(content), 0, 0, 0
    running_status = 0  # the standard ends it at a sysex or meta event, but songs count on it
    while position < size:
        delta_ticks, position = _number(content, position)
        if position >= size or (content[position] < 0x80 and not running_status):
            return count, True
        tick += delta_ticks
        status = running_status
        if content[position] >= 0x80:
            status, position = content[position], position + 1

        word, kind = status, 0
        if status == META:
            if position == size:
                return count, True
            kind = content[position]
            if kind == _END_OF_TRACK:
                ticks[count], words[count] = tick, word
                return count + 1, False
            length, start = _number(content, position + 1)
        elif status in (_SYSEX, _END_OF_SYSEX):
            packet_positions[count] = position
            length, start = _number(content, position)
        else:
            length, start = _data_bytes(status), position
        position = start + length
        if position > size:
            return count, True

        if status < _SYSEX:
            running_status = status
            for index in range(length):
                word |= min(content[start + index], 127) << 8 * (index + 1)
        elif kind == _TEMPO and length >= 3:
            word |= content[start] << 24 | content[start + 1] << 16 | content[start + 2] << 8
        elif status not in (META, _SYSEX, _END_OF_SYSEX):
            continue  # it belongs on a cable, but recorders write such messages
        ticks[count], words[count] = tick, word
        count += 1
    return count, False


@_python_or_compiled
def _number(content: Array, position: int) -> tuple[int, int]:
    """A variable-length quantity, of up to four bytes of seven bits, and the position after it.

    If it is damaged, that position lies beyond the content's end.
    """
    number = 0
    for index in range(position, min(position + 4, len(content))):
        number = number << 7 | content[index] & 0x7F
        if content[index] < 0x80:
            return number, index + 1
    return 0, len(content) + 1


@_python_or_compiled
def _data_bytes(status: int) -> int:
    if status < _SYSEX:
        return 1 if status & 0xF0 in (_PROGRAM_CHANGE, _CHANNEL_PRESSURE) else 2
    return 2 if status == _SONG_POSITION else 1 if status in (_QUARTER_FRAME, _SONG_SELECT) else 0


@kernel(_SOURCE, _EVENTS, _RESULT)
def scan_track(source: Record, events: Record, result: Record) -> None:
    content, positions = items(source.content, _BYTE), items(events.packet_positions, INT)
    result.count, result.is_damaged = _scan(content, items(events.ticks, LONG), items(events.words, UINT), positions)


def _scan_compiled(content: bytes, *arrays: np.ndarray) -> tuple[int, bool]:
    source = np.array((span_of(np.frombuffer(content, _BYTE)),), _SOURCE)
    scan_track(source, np.array(tuple(map(span_of, arrays)), _EVENTS), result := np.zeros((), _RESULT))
    return int(result["count"]), bool(result["is_damaged"])


def _scan_interpreted(content: bytes, *arrays: np.ndarray) -> tuple[int, bool]:
    return _scan(content, *(each.data for each in arrays))  # Python writes faster to a memoryview than to an array
