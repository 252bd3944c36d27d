"""What the MIDI logic needs from the synthesizer around it."""

from typing import Literal, Protocol

from synth.model.instrument import Instrument

EffectPlace = Literal["system", "insertion", "part"]


class Host(Protocol):
    """Owns the clock, the instruments and the effects. Parts are counted from 0."""

    @property
    def now_s(self) -> float:
        """The time at which the message in hand takes effect."""

    def set_tempo(self, bpm: float, beat: float | None) -> None:
        """`beat` is the place in the song, in quarter notes; with None the count carries on."""

    def instrument(self, part: int) -> Instrument | None:
        """What is loaded now."""

    def require_instrument(self, part: int) -> Instrument | None:
        """The same, loaded if this is its first use. It may call `Router.instrument_changed` before it returns."""

    def change_program(self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> None:
        """Looks the program up, falls back and warns. The banks that only mean "melodic" or "drums" arrive as 0."""

    def reset_program(self, part: int, is_drums: bool) -> None:
        """Goes back to the first program or kit, unless the user chose the part's instrument."""

    def change_effect(self, place: EffectPlace, part: int, slot: int, number: int, code: int) -> None:
        """Sets parameter `number` of an effect, if there is one, to a `code` from 0 to 127."""
