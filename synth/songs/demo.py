"""The demo: nine bars in D. A choir opens, a flute states the tune over a piano, and saws and strings take it over.

A score gives each note, chord (`D3+A3`) or rest (`-`) its length in beats after a colon, unless it is a quaver.
Each further engine or effect would add seconds of compiling to a first start, so every room here is a `hall`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

import mido
import numpy as np

from dsp.native.kernel import load_all
from effects.effect import Effect
from engines.common.layer import Layer
from synth.formats import documents
from synth.formats.midi_file import Event, Song
from synth.library import catalog
from synth.midi.controls import Control
from synth.model.instrument import Instrument
from synth.synthesizer import Synth

TITLE = "First Light"

_BEAT_S = 60 / 96
_BEATS = 37
_SLOWING_FROM_BEAT = 29
_SLOWING = 0.025  # each beat from there on is longer by twice this share
_QUAVER_BEATS = 0.5
_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11, "": 0, "#": 1, "b": -1}
_MASTER_DB = 9.5  # the bank leaves room for sixteen loud parts, which this piece does not need
_HALL = {"type": "hall", "preset": "concert", "time_s": 2.8}  # for the General MIDI programs, which are dry
_CHOIR_HALL_S = 3.5  # the choir's own hall would blur these chords into each other
_WHEEL_STEP_BEATS = 0.125


@dataclass(frozen=True)
class _Voice:
    preset: str
    score: str
    volume: int
    pan: int = 64
    held_share: float = 0.97  # the share of its length for which a key is down
    reverb: int = 0
    wheel: tuple[tuple[float, int], ...] = ()  # the modulation wheel's curve, as (beat, value)


_VOICES = (
    _Voice(
        "cathedral-choir",
        "D3+A3+E4+F#4:4 | D3+B3+E4+G#4:4 | B2+A3+D4+F#4:4 | G2+B3+D4+F#4:4 | -:12 | F4+D5:2 G4+C5:2 | D4+A4+D5:5",
        volume=80,
        held_share=1.0,
        wheel=((0, 0), (7, 110), (12, 30), (27, 30), (32, 127), (37, 40)),
    ),
    _Voice(
        "cinema-strings",
        "-:16 | E3+B3+D4+G4:4 | F#3+C#4+E4+A4:4 | G3+D4+F#4+B4:4 | Bb3+D4+F4+A4:2 G3+C4+E4+G4:2 | D3+A3+E4+F#4:5",
        volume=62,
        held_share=1.0,
        wheel=((16, 0), (32, 110), (37, 20)),
    ),
    _Voice(
        "celesta",
        "A4 E5 F#5:1 C#6:1 A5:1 | B4 E5 G#5:1 B5:1 E5:1 | F#5:4 | -:20 | - A4 E5 F#5 C#6 E6:2.5",
        volume=108,
        pan=84,
        held_share=1.8,
        reverb=70,
    ),
    _Voice("raindrop-pluck", "-:1.5 A5:1 E6:1.5 | -:1.5 G#5:1 E6:1.5 | -:24 | -:3 A5 D6:1.5", volume=94, pan=40),
    _Voice(
        "canyon-flute",
        "-:7 B4 C#5 | D5 F#5:1.5 E5 D5 C#5 D5 | B4:1.5 A4 B4 D5 E5 F#5 | G5:2 -:2 | -:8 | D6:2 C6:1 E6:1 | D6:3",
        volume=112,
        pan=54,
    ),
    _Voice(
        "anthem-saws",
        "-:16 | -:1 B4 D5 F#5:1 E5 D5 | C#5 E5 A5:1.5 F#5 E5 F#5 | B5:1.5 A5 F#5:1 D5 E5 |"
        " F5:1 A5 F5 G5:1 E5 G5 | F#5:4",
        volume=118,
        pan=70,
        held_share=0.92,
    ),
    _Voice(
        "round-bass",
        "-:15 G2 F#2 | E2:1.5 E2 B2:1 D2 E2 | F#2:1.5 F#2 C#3:1 E2 F#2 | G2:1.5 G2 D3:1 G2 A2 |"
        " Bb1:1.5 Bb1 C2:1.5 C2 | D2:5",
        volume=106,
        held_share=0.9,
    ),
    _Voice(
        "grand-piano",
        "-:8 | B2 F#3 A3 D4 C#4 A3 F#3 A3 | G2 D3 A3 B3 F#4 D4 B3 A3 | E3 B3 D4 G4 F#4 D4 B3 D4 |"
        " F#3 C#4 E4 A4 F#4 E4 C#4 E4 | G3 D4 F#4 B4 A4 F#4 D4 F#4 | Bb3 F4 A4 D5 C4 G4 C5 E5 | D4+A4+C#5+F#5:5",
        volume=90,
        pan=46,
        held_share=1.6,
        reverb=45,
    ),
    _Voice("timpani", "-:16 | E2:4 | -:4 | G2:4 | Bb2:2 C3:1 C3 C3:0.25 C3:0.25 | D2:5", volume=94, pan=76, reverb=45),
)


def demo_synth(sample_rate: int) -> Synth:
    """A synthesizer with each of the piece's presets on its channel."""
    synth = Synth(sample_rate, seed=1)
    # This is most people's first sound. Compiled preset by preset, it would leave cores idle.
    instruments = [cast(Instrument, documents.read(catalog.resolve(voice.preset))) for voice in _VOICES]
    units: list[Layer | Effect] = [unit for each in instruments for unit in each.layers]
    units += [unit for each in instruments for unit in each.effects]
    load_all(kernel for unit in units for kernel in unit.kernels())
    synth.load("round-bass", part=None)  # so that idle parts need no presets of their own
    for channel, voice in enumerate(_VOICES):
        synth.load(voice.preset, part=channel)
    synth.set("parts.0.instrument.effects.0.time_s", _CHOIR_HALL_S)
    synth.set("system_effects", [{"effect": _HALL}])
    synth.set("master.volume_db", _MASTER_DB)
    return synth


def demo_song() -> Song:
    events = [Event(0, mido.MetaMessage("set_tempo", tempo=round(_BEAT_S * 1e6)))]  # the presets' echoes follow it
    for channel, voice in enumerate(_VOICES):
        events += [*_controllers(voice, channel), *_notes(voice, channel)]
    return Song.of(events, _seconds(_BEATS))


def _controllers(voice: _Voice, channel: int) -> Iterator[Event]:
    moves = [(0.0, Control.VOLUME, voice.volume), (0.0, Control.PAN, voice.pan), (0.0, Control.REVERB, voice.reverb)]
    if voice.wheel:
        beats, values = zip(*voice.wheel, strict=True)
        steps = np.arange(beats[0], beats[-1], _WHEEL_STEP_BEATS).tolist()
        moves += [(beat, Control.MOD_WHEEL, round(np.interp(beat, beats, values))) for beat in steps]
    for beat, control, value in moves:
        yield Event(_seconds(beat), mido.Message("control_change", channel=channel, control=int(control), value=value))


def _notes(voice: _Voice, channel: int) -> Iterator[Event]:
    beat = 0.0
    for word in voice.score.replace("|", " ").split():
        chord, _, length = word.partition(":")
        beats = float(length or _QUAVER_BEATS)
        down_s, up_s = _seconds(beat), _seconds(min(beat + beats * voice.held_share, _BEATS))
        for letter, accidental, octave in re.findall(r"([A-G])([#b]?)(\d)", chord):
            key = 12 * (int(octave) + 1) + _SEMITONES[letter] + _SEMITONES[accidental]
            yield Event(down_s, mido.Message("note_on", channel=channel, note=key, velocity=_velocity(beat)))
            yield Event(up_s, mido.Message("note_off", channel=channel, note=key))
        beat += beats


def _seconds(beat: float) -> float:
    return _BEAT_S * (beat + _SLOWING * max(beat - _SLOWING_FROM_BEAT, 0) ** 2)


def _velocity(beat: float) -> int:
    """The velocity swells towards the last cadence and sinks after it, leaning on the strong beats."""
    swell = min(beat, 32 - 4 * (beat - 32))
    return round(68 + 0.8 * swell + 6 * (beat % 1 == 0) + 6 * (beat % 2 == 0))
