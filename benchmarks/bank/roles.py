"""What is expected of a preset: its natural range, how it carries its pitch, and whether it decays.

A General MIDI preset's role follows from its program, and any other's from its `category`.
"""

from enum import Enum
from typing import NamedTuple

from synth import SynthError
from synth.library import catalog


class Pitch(Enum):
    HARMONIC = "most of the power lies on the key's harmonics"
    STACKED = "the same, but ranks an octave below and a fifth above count too"
    BAR = "a strong partial lies at the key's pitch, and the overtones are free"
    CHIME = "the same an octave up: the ear supplies the strike note below it"
    NONE = "unpitched"


class Course(Enum):
    STRUCK = "it dies away under a held key"
    SUSTAINED = "it lasts as long as the key is held"
    FREE = "either"


class Role(NamedTuple):
    keys: tuple[int, int, int]  # low, middle and high
    pitch: Pitch
    course: Course


HARMONIC, STACKED, BAR, CHIME, NONE = Pitch
STRUCK, SUSTAINED, FREE = Course

CATEGORIES = {
    "keys": Role((36, 60, 84), HARMONIC, STRUCK),
    "plucked": Role((40, 60, 79), HARMONIC, STRUCK),
    "mallets": Role((53, 69, 84), BAR, STRUCK),
    "organ": Role((36, 60, 84), STACKED, SUSTAINED),
    "strings": Role((40, 60, 84), HARMONIC, SUSTAINED),
    "voices": Role((48, 60, 76), HARMONIC, SUSTAINED),
    "brass": Role((46, 60, 77), HARMONIC, SUSTAINED),
    "winds": Role((55, 69, 84), HARMONIC, SUSTAINED),
    "pad": Role((43, 60, 84), HARMONIC, SUSTAINED),
    "lead": Role((48, 67, 84), HARMONIC, FREE),
    "bass": Role((28, 40, 55), HARMONIC, FREE),
    "texture": Role((48, 60, 84), BAR, FREE),
    "percussion": Role((48, 60, 72), NONE, STRUCK),
    "drums": Role((36, 38, 49), NONE, STRUCK),
    "effects": Role((48, 60, 72), NONE, FREE),
}

# By General MIDI's numbers, from 1. A row holds until the next.
_PROGRAMS = {
    1: Role((28, 60, 96), HARMONIC, STRUCK),  # pianos
    5: CATEGORIES["keys"],  # electric pianos, harpsichord, clavinet
    9: Role((60, 79, 96), BAR, STRUCK),  # celesta, glockenspiel, music box
    12: CATEGORIES["mallets"],  # vibraphone, marimba
    14: Role((65, 79, 96), BAR, STRUCK),  # xylophone
    15: Role((60, 69, 77), CHIME, STRUCK),  # tubular bells
    16: Role((48, 64, 84), HARMONIC, STRUCK),  # dulcimer
    17: CATEGORIES["organ"],
    21: Role((48, 64, 84), STACKED, SUSTAINED),  # reed organ, accordions, harmonica
    25: CATEGORIES["plucked"],  # guitars
    30: Role((40, 55, 79), HARMONIC, FREE),  # overdriven guitars
    32: Role((52, 67, 84), HARMONIC, STRUCK),  # guitar harmonics
    33: Role((28, 40, 55), HARMONIC, STRUCK),  # basses
    39: CATEGORIES["bass"],  # synth basses
    41: Role((55, 72, 93), HARMONIC, SUSTAINED),  # violin
    42: Role((48, 64, 84), HARMONIC, SUSTAINED),  # viola
    43: Role((36, 52, 72), HARMONIC, SUSTAINED),  # cello
    44: Role((28, 40, 55), HARMONIC, SUSTAINED),  # contrabass
    45: CATEGORIES["strings"],  # tremolo
    46: Role((36, 60, 84), HARMONIC, STRUCK),  # pizzicato, harp
    48: Role((38, 45, 57), BAR, STRUCK),  # timpani
    49: CATEGORIES["strings"],
    53: CATEGORIES["voices"],
    56: Role((48, 60, 72), STACKED, STRUCK),  # orchestra hit
    57: Role((55, 67, 82), HARMONIC, SUSTAINED),  # trumpet
    58: Role((40, 55, 72), HARMONIC, SUSTAINED),  # trombone
    59: Role((29, 41, 55), HARMONIC, SUSTAINED),  # tuba
    60: Role((55, 67, 82), HARMONIC, SUSTAINED),  # muted trumpet
    61: CATEGORIES["brass"],  # horn, section, synth brass
    65: Role((56, 70, 86), HARMONIC, SUSTAINED),  # soprano saxophone
    66: Role((49, 64, 80), HARMONIC, SUSTAINED),  # alto
    67: Role((44, 58, 75), HARMONIC, SUSTAINED),  # tenor
    68: Role((37, 50, 68), HARMONIC, SUSTAINED),  # baritone
    69: Role((58, 72, 88), HARMONIC, SUSTAINED),  # oboe
    70: Role((52, 64, 81), HARMONIC, SUSTAINED),  # English horn
    71: Role((34, 50, 70), HARMONIC, SUSTAINED),  # bassoon
    72: Role((50, 65, 86), HARMONIC, SUSTAINED),  # clarinet
    73: Role((74, 86, 102), HARMONIC, SUSTAINED),  # piccolo
    74: Role((60, 74, 93), HARMONIC, SUSTAINED),  # flute, recorder, pan flute
    77: CATEGORIES["winds"],  # bottle, shakuhachi
    79: Role((65, 77, 91), HARMONIC, SUSTAINED),  # whistle, ocarina
    81: Role((48, 67, 84), HARMONIC, SUSTAINED),  # leads
    87: Role((40, 60, 84), STACKED, SUSTAINED),  # fifths, bass and lead
    89: Role((43, 60, 84), HARMONIC, FREE),  # new age
    90: CATEGORIES["pad"],
    93: CATEGORIES["texture"],  # bowed glass, metallic
    95: CATEGORIES["pad"],
    97: CATEGORIES["texture"],  # synth effects
    105: Role((48, 62, 79), HARMONIC, STRUCK),  # sitar, banjo, shamisen, koto
    109: CATEGORIES["mallets"],  # kalimba
    110: Role((55, 69, 81), STACKED, SUSTAINED),  # bagpipe
    111: Role((55, 72, 88), HARMONIC, SUSTAINED),  # fiddle, shehnai
    113: Role((72, 84, 96), BAR, STRUCK),  # tinkle bell
    114: Role((60, 72, 84), BAR, STRUCK),  # agogo
    115: CATEGORIES["mallets"],  # steel drums
    116: CATEGORIES["percussion"],  # wood block, taiko, toms
    120: CATEGORIES["effects"],  # reverse cymbal, sound effects
}
DRUM_KEYS = range(35, 82)


def general_midi_program(entry: catalog.Entry) -> int | None:
    """From 0, as it is sent."""
    return entry.program if entry.bank_number == (catalog.GENERAL_MIDI_BANK, 0) else None


def role_of(entry: catalog.Entry) -> Role:
    if (program := general_midi_program(entry)) is not None:
        return _PROGRAMS[max(number for number in _PROGRAMS if number <= program + 1)]
    category = catalog.described(entry).category
    if category not in CATEGORIES:
        raise SynthError(f"{entry.path}: the category must be one of {', '.join(CATEGORIES)}, not `{category}`")
    return CATEGORIES[category]
