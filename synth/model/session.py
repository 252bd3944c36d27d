"""A session: sixteen parts, the mixer with its effects, and the tuning."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Tag, model_validator

from dsp.params import Inactive, Params, Reasons, inside, keys_of, number, setting, within
from dsp.scales import (
    FADER_DB,
    PAN,
    PLAIN,
    SEMITONES,
    SHARE,
    VELOCITY_POWER,
    Curve,
    Scale,
)
from effects.chorus import Chorus
from effects.reverb import Reverb
from engines.common.layer import KeyRange, MidiRange
from synth.model.instrument import FORMAT, AnyEffect, Instrument
from synth.model.playing import Controllers, PlayMode, Portamento
from synth.model.tuning import Tuning

PARTS = 16
INSERTION_EFFECTS = 8
SYSTEM_EFFECTS = 4
POLYPHONY = 256
MOST_BINDINGS = 256
MOST_SESSION_TABLE_MB = 2048

Sends = tuple[Annotated[float, within(0, 8, "Send", SHARE.over(0, 1, "square"))], ...]
_HEARD = "instrument volume_db pan sends"  # what a muted part's strip and sound are heard by
_ANY_UNIT = PLAIN.over(-20000, 20000, "cube")


def _named_or_inline(value: Any) -> str:
    return "named" if isinstance(value, str) else "inline"


def _numbered_or_master(value: Any) -> str:
    return "master" if isinstance(value, str) else "numbered"


InstrumentChoice = Annotated[
    Annotated[str, Tag("named")] | Annotated[Instrument, Tag("inline")], Discriminator(_named_or_inline)
]
InsertionPlace = Annotated[
    Annotated[int, within(0, PARTS - 1), Tag("numbered")] | Annotated[Literal["master"], Tag("master")],
    Discriminator(_numbered_or_master),
]


class Part(Params):
    """An instrument on a MIDI channel, and its strip in the mixer."""

    instrument: InstrumentChoice | None = setting(
        None,
        "A preset's name, a path from the session file, or the instrument itself. If absent, General MIDI's.",
        "Instrument",
    )
    enabled: bool = setting(True, "A part that is off ignores all messages.", "Enabled", front=True)
    muted: bool = setting(False, "Its notes play on, unheard.", "Muted")
    solo: bool = setting(False, "While any part is solo, the others are muted.", "Solo")
    receives_notes: bool = setting(True, "If false, it follows controllers but starts no notes.", "Receives notes")
    receives_pedal: bool = setting(True, "If false, the sustain and sostenuto pedals hold no notes.", "Receives pedal")
    channel: int | None = number(
        None, 1, 16, "The MIDI channel. If absent, the first part has 1, the second 2, and on.", "Channel", front=True
    )
    keys: KeyRange = setting(
        (0, 127), "The lowest and highest key that it plays, before transposition.", "Keys", front=True
    )
    velocities: MidiRange = setting(
        (0, 127), "The softest and hardest velocity that it plays, as sent.", "Velocities", front=True
    )
    transpose: int = number(
        0, -127, 127, "Semitones, or steps of the tuning's scale.", "Transpose", SEMITONES, front=True
    )
    volume_db: float = number(
        0, -120, 40, "The fader, after the instrument's and the insertion effects.", "Volume", FADER_DB, front=True
    )
    pan: float = number(0, -1, 1, "Left to right; controller 10 moves it from here.", "Pan", PAN)
    velocity_sensing: float = number(
        1, 0, 10, "Power that velocities are raised to; 0 makes all of them full.", "Velocity sensing", VELOCITY_POWER
    )
    velocity_offset: float = number(
        0, -1, 1, "Added to the velocity, which runs from 0 to 1.", "Velocity offset", SHARE
    )
    voice_limit: int = number(POLYPHONY, 1, POLYPHONY, "Most notes at once, released ones included.", "Voice limit")
    key_limit: int = number(128, 1, 128, "Most keys that are held or sustained at once.", "Key limit")
    sends: Sends = setting((), "Gain into each system effect, after fader and pan.", "Sends", max_length=SYSTEM_EFFECTS)
    mode: PlayMode | None = setting(None, "In place of the instrument's.", "Mode", front=True)
    portamento: Portamento | None = setting(None, "In place of the instrument's.", "Portamento")
    controllers: Controllers | None = setting(None, "In place of the instrument's.", "Controllers")

    def inactive(self) -> Reasons:
        if not self.enabled:
            yield Inactive(keys_of(Part, but="enabled solo"), "The part is off")
        if self.muted:
            yield Inactive(_HEARD, "The part is muted")


class InsertionEffect(Params):
    """An effect in the path of one part, or of the whole mix."""

    part: InsertionPlace = setting("master", "A part, counted from 0, or `master`.", "Part")
    effect: AnyEffect | None = setting(None, "If absent, the slot is empty.", "Effect")

    def inactive(self) -> Reasons:
        yield Inactive("effect.route effect.nrpn_slot", "Only in an instrument", is_hidden=True)
        if not self.effect:
            yield Inactive("part", "Needs an effect")


class SystemEffect(Params):
    """An effect that all parts share through their sends."""

    effect: AnyEffect | None = setting(None, "If absent, the slot is empty.", "Effect")
    return_db: float = number(0, -120, 40, "Its level in the mix.", "Return", FADER_DB)
    sends: Sends = setting(
        (),
        "Gain into each system effect, before `return_db`; 0 up to its own place.",
        "Sends",
        max_length=SYSTEM_EFFECTS,
    )

    def inactive(self) -> Reasons:
        yield Inactive("effect.route effect.nrpn_slot", "Only in an instrument", is_hidden=True)
        yield Inactive("effect.mix", "A system effect is all wet", is_hidden=True)
        if not self.effect:
            yield Inactive("return_db sends", "Needs an effect")
        elif self.effect.bypass:
            yield Inactive("return_db sends", "The effect is off")


class Master(Params):
    """What applies to all parts."""

    volume_db: float = number(0, -120, 40, "Gain after all effects.", "Volume", FADER_DB, front=True)
    transpose: int = number(
        0, -127, 127, "Semitones, or steps of the tuning's scale.", "Transpose", SEMITONES, front=True
    )
    receives_nrpn: bool = setting(True, "Lets NRPN messages change effects.", "Receives NRPN")
    tempo_bpm: float = number(
        120,
        10,
        1000,
        "What note values follow, until MIDI clock or a song sets the tempo.",
        "Tempo",
        Scale("bpm", 40, 240),
        front=True,
    )
    mpe: bool = setting(False, "Channels 2 to 16 play channel 1's parts, each note with its own expression.", "MPE")
    mpe_upper_channels: int = number(
        0, 0, 15, "With `mpe`: so many channels below 16 play that channel's parts.", "MPE upper channels"
    )
    mpe_bend_semitones: float = number(
        48, 0, 96, "With `mpe`: the range of a note's own bend, until RPN 0 sets it.", "MPE bend", SEMITONES
    )

    def inactive(self) -> Reasons:
        if not self.mpe:
            yield Inactive("mpe_upper_channels mpe_bend_semitones", "Needs MPE")


class Binding(Params):
    """A learned controller. It moves a parameter, and no longer has its ordinary effect."""

    controller: int = number(16, 0, 119, "Its number.", "Controller")
    channel: int | None = number(None, 1, 16, "If absent, any channel.", "Channel", front=True)
    path: str = setting(
        "master.volume_db", "A parameter's path, or `next_sound` or `previous_sound` for a footswitch.", "Path"
    )
    low: float | None = number(
        None, -1e9, 1e9, "The value at 0. If absent, the bottom of the useful range.", "Low", _ANY_UNIT
    )
    high: float | None = number(None, -1e9, 1e9, "The value at 127. If absent, the top.", "High", _ANY_UNIT)
    curve: Curve | None = setting(None, "How it moves between those. If absent, the end of the path decides.", "Curve")


def _sixteen(parts: tuple[Part, ...]) -> tuple[Part, ...]:
    return parts + (Part.model_construct(),) * (PARTS - len(parts))


# What controllers 91 and 93 feed. An effect that is sent nothing is not even loaded.
_GENERAL_MIDI_EFFECTS = tuple(SystemEffect.model_construct(effect=kind.model_construct()) for kind in (Reverb, Chorus))


class Session(Params):
    """The whole synthesizer, as a session file describes it."""

    format: int = number(FORMAT, 1, FORMAT, "The version of the file format.", "Format")
    name: str = setting("", "What the status line calls it.", "Name", front=True)
    parts: Annotated[tuple[Part, ...], AfterValidator(_sixteen)] = setting(
        _sixteen(()),
        "Up to 16. Those left out play General MIDI on their own channels, unless a listed part is there.",
        "Parts",
        max_length=PARTS,
        front=True,
    )
    insertion_effects: tuple[InsertionEffect, ...] = setting(
        (), "Run in this order.", "Insertion effects", max_length=INSERTION_EFFECTS, front=True
    )
    system_effects: tuple[SystemEffect, ...] = setting(
        _GENERAL_MIDI_EFFECTS,
        "If absent, a reverb and a chorus.",
        "System effects",
        max_length=SYSTEM_EFFECTS,
        front=True,
    )
    tuning: Tuning = setting(Tuning.model_construct(), "One for all parts.", "Tuning")
    master: Master = setting(Master.model_construct(), "What applies to all parts.", "Master")
    midi_learn: tuple[Binding, ...] = setting(
        (), "Controllers that move parameters.", "MIDI learn", baked=True, max_length=MOST_BINDINGS
    )
    set_list: tuple[str, ...] = setting(
        (),
        "Instruments or sessions to step through, by name or by path from the session file. All are kept loaded.",
        "Set list",
        max_length=128,
    )
    set_list_parts: tuple[Annotated[int, within(0, PARTS - 1, "Part")], ...] = setting(
        (0,),
        "The parts that play the set list's instruments. Program changes on their channels step it.",
        "Set list parts",
        min_length=1,
        max_length=PARTS,
    )

    @model_validator(mode="after")
    def _sends_go_forward(self) -> Self:
        for index, slot in enumerate(self.system_effects):
            if any(slot.sends[: index + 1]):
                raise ValueError(f"system_effects.{index}.sends: it can only send to the system effects after it")
        return self

    def inactive(self) -> Reasons:
        senders = [f"parts.{index}" for index in range(PARTS)]
        levels = [part.sends for part in self.parts] + [slot.sends for slot in self.system_effects]
        for index in range(SYSTEM_EFFECTS):
            effect = self.system_effects[index].effect if index < len(self.system_effects) else None
            is_sent = any(any(each[index : index + 1]) for each in levels)
            if not effect or effect.bypass:
                sends = " ".join(f"{sender}.sends.{index}" for sender in senders)
                yield Inactive(sends, f"System effect {index + 1} is {'off' if effect else 'empty'}")
            elif index >= len(_GENERAL_MIDI_EFFECTS) and not is_sent:  # controllers 91 and 93 can feed those
                yield Inactive(inside(f"system_effects.{index}", "effect return_db sends"), "Nothing is sent to it")
            senders.append(f"system_effects.{index}")
        if any(part.solo for part in self.parts):
            for index, part in enumerate(self.parts):
                if not part.solo:
                    yield Inactive(inside(f"parts.{index}", _HEARD), "Another part is solo")
        if not self.set_list:
            yield Inactive("set_list_parts", "Needs a set list")
