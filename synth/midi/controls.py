"""MIDI's numbers for controllers and registered parameters."""

from enum import IntEnum

CHANNELS = 16
KEYS = 128
DRUM_CHANNEL = 9  # counted from 0


class Control(IntEnum):
    """The controllers that mean something, by their MIDI numbers."""

    BANK = 0
    MOD_WHEEL = 1
    BREATH = 2
    GLIDE_TIME = 5
    DATA = 6
    VOLUME = 7
    PAN = 10
    EXPRESSION = 11
    BANK_FINE = 32
    DATA_FINE = 38
    SUSTAIN = 64
    PORTAMENTO = 65
    SOSTENUTO = 66
    SOFT = 67
    LEGATO = 68
    Q = 71
    RELEASE = 72
    ATTACK = 73
    CUTOFF = 74
    BANDWIDTH = 75
    MODULATION = 76
    RESONANCE_CENTER = 77
    RESONANCE_WIDTH = 78
    GLIDE_FROM = 84
    REVERB = 91
    CHORUS = 93
    INCREMENT = 96
    DECREMENT = 97
    NRPN_FINE = 98
    NRPN = 99
    RPN_FINE = 100
    RPN = 101
    ALL_SOUND_OFF = 120
    RESET = 121
    ALL_NOTES_OFF = 123
    OMNI_OFF = 124
    OMNI_ON = 125
    MONO = 126
    POLY = 127


class Rpn(IntEnum):
    BEND_RANGE = 0
    FINE_TUNING = 1
    COARSE_TUNING = 2
    TUNING_PROGRAM = 3
    TUNING_BANK = 4
    VIBRATO_RANGE = 5
    MPE_ZONE = 6


DATA_ENTRY = frozenset((Control.DATA, Control.DATA_FINE, *range(Control.INCREMENT, Control.RPN + 1)))
