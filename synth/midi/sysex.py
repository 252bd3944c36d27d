"""Reads system exclusive messages: the universal ones, the MIDI Tuning Standard, Roland's GS and Yamaha's XG.

Any device number is ours. Checksums are not checked, as real songs get them wrong. A message that is cut short
or unknown yields nothing.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from synth.model.tuning import equal_tempered_hz

TuningProgram = tuple[int, int]  # bank and program


class Reset(NamedTuple):
    is_xg: bool = False


class MasterVolume(NamedTuple):
    travel: float  # 0 to 1


class FineTuning(NamedTuple):
    cents: float


class CoarseTuning(NamedTuple):
    semitones: int


class DrumPart(NamedTuple):
    channel: int
    is_drums: bool


class OctaveTuning(NamedTuple):
    channels: Sequence[int]
    cents: dict[int, float]  # by pitch class, from C
    is_real_time: bool


class KeyTuning(NamedTuple):
    program: TuningProgram
    hz: dict[int, float]  # by key
    is_real_time: bool


Command = Reset | MasterVolume | FineTuning | CoarseTuning | DrumPart | OctaveTuning | KeyTuning
Data = Sequence[int]

_REAL_TIME = 0x7F
_NAME_BYTES = 16
_UNCHANGED = (0x7F, 0x7F, 0x7F)
_GS_CHANNELS = (9, *range(9), *range(10, 16))  # GS counts its parts from the drums


def fine_tuning_cents(coarse: int, fine: int) -> float:
    """MIDI's fourteen bits for a semitone to either side."""
    return 100 * ((128 * coarse + fine) / 8192 - 1)


def commands(data: Data) -> Iterator[Command]:
    """What a message asks for. `data` lies between its F0 and F7."""
    match data:
        case [0x7E, _, 0x09, 0x01 | 0x03, *_]:
            yield Reset()
        case [0x7F, _, 0x04, 0x01, fine, coarse, *_]:
            yield MasterVolume(min(1, (coarse + fine / 128) / 127))
        case [0x7F, _, 0x04, 0x03, fine, coarse, *_]:
            yield FineTuning(fine_tuning_cents(coarse, fine))
        case [0x7F, _, 0x04, 0x04, _, coarse, *_]:
            yield CoarseTuning(coarse - 64)
        case [0x7E | 0x7F as kind, _, 0x08, *body]:
            yield from _tuning_standard(body, kind == _REAL_TIME)
        case [0x41, _, 0x42, 0x12, high, middle, low, *values, _]:
            yield from _gs(high, middle, low, values)
        case [0x43, device, 0x4C, high, middle, low, *values] if device >> 4 == 1:
            yield from _xg(high, middle, low, values)


def _tuning_standard(body: Data, is_real_time: bool) -> Iterator[Command]:
    match body:
        case [0x01, program, *dump]:
            yield from _key_dump((0, program), dump[_NAME_BYTES:])
        case [0x04, bank, program, *dump]:
            yield from _key_dump((bank, program), dump[_NAME_BYTES:])
        case [0x02, program, count, *changes]:
            yield KeyTuning((0, program), _key_changes(changes[: 4 * count]), is_real_time)
        case [0x07, bank, program, count, *changes]:
            yield KeyTuning((bank, program), _key_changes(changes[: 4 * count]), is_real_time)
        case [0x05 | 0x06 as form, bank, program, *dump]:
            if cents := _octave(dump[_NAME_BYTES:], is_fine=form == 0x06):
                hz = {key: equal_tempered_hz(key + cents[key % 12] / 100) for key in range(128)}
                yield KeyTuning((bank, program), hz, is_real_time)
        case [0x08 | 0x09 as form, high, middle, low, *values]:
            mask = high << 14 | middle << 7 | low
            if cents := _octave(values, is_fine=form == 0x09):
                yield OctaveTuning([channel for channel in range(16) if mask >> channel & 1], cents, is_real_time)


def _key_dump(program: TuningProgram, pitches: Data) -> Iterator[Command]:
    if len(pitches) >= 3 * 128:
        changes = [byte for key in range(128) for byte in (key, *pitches[3 * key : 3 * key + 3])]
        yield KeyTuning(program, _key_changes(changes), is_real_time=False)


def _key_changes(changes: Data) -> dict[int, float]:
    return {
        key: equal_tempered_hz(semitone + (128 * coarse + fine) / 16384)
        for key, semitone, coarse, fine in zip(*(changes[start::4] for start in range(4)), strict=False)
        if (semitone, coarse, fine) != _UNCHANGED
    }


def _octave(values: Data, *, is_fine: bool) -> dict[int, float]:
    if len(values) < (24 if is_fine else 12):
        return {}
    if is_fine:
        return {step: fine_tuning_cents(values[2 * step], values[2 * step + 1]) for step in range(12)}
    return {step: values[step] - 64 for step in range(12)}


def _gs(high: int, middle: int, low: int, values: Data) -> Iterator[Command]:
    written = dict(enumerate(values, low))
    if high in (0x00, 0x40) and middle == 0 and 0x7F in written:
        yield Reset()
    elif high == 0x40 and middle == 0:
        yield from _system_block(written, transpose_at=0x05)
    elif high == 0x40 and middle >> 4 == 1:
        yield from _part_block(_GS_CHANNELS[middle & 15], written, drums_at=0x15, octave_at=0x40)


def _xg(high: int, middle: int, low: int, values: Data) -> Iterator[Command]:
    written = dict(enumerate(values, low))
    if high == middle == 0 and (0x7E in written or 0x7F in written):
        yield Reset(is_xg=True)
    elif high == middle == 0:
        yield from _system_block(written, transpose_at=0x06)
    elif high == 0x08 and middle < 16:
        yield from _part_block(middle, written, drums_at=0x07, octave_at=0x41)


def _system_block(written: dict[int, int], *, transpose_at: int) -> Iterator[Command]:
    """GS and XG both write bytes at addresses, and lay them out nearly alike."""
    if all(address in written for address in range(4)):
        tenths = sum((written[address] & 15) << 4 * (3 - address) for address in range(4)) - 0x400
        yield FineTuning(min(102.3, tenths / 10))
    if 0x04 in written:
        yield MasterVolume(written[0x04] / 127)
    if transpose_at in written:
        yield CoarseTuning(written[transpose_at] - 64)


def _part_block(channel: int, written: dict[int, int], *, drums_at: int, octave_at: int) -> Iterator[Command]:
    if drums_at in written:
        yield DrumPart(channel, written[drums_at] != 0)
    cents = {step: written[octave_at + step] - 64.0 for step in range(12) if octave_at + step in written}
    if cents:
        yield OctaveTuning((channel,), cents, is_real_time=True)
