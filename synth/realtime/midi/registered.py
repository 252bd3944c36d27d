"""Data entry for registered parameters (RPN)."""

from dsp.native.kernel import routine
from dsp.native.records import Record
from synth.realtime.midi.records import ABSENT, CC, RPN, RPN_COUNT

_NULL = 127


@routine
def is_data_entry(control: int) -> bool:
    return bool(control == CC.DATA or control == CC.DATA_FINE or CC.INCREMENT <= control <= CC.RPN)


@routine
def deselect(registered: Record) -> None:
    registered.group = registered.number = _NULL
    registered.has_coarse = registered.early_fine = 0


@routine
def forget_parameter(registered: Record, number: int) -> None:
    """Gives it General MIDI's value at power-on."""
    is_centred = number == RPN.FINE_TUNING or number == RPN.COARSE_TUNING
    registered.coarse[number] = 64 if is_centred else 2 if number == RPN.BEND_RANGE else 0
    registered.fine[number] = 64 if number == RPN.VIBRATO_RANGE else 0
    registered.is_given[number] = False


@routine
def reset_parameters(registered: Record) -> None:
    for number in range(RPN_COUNT):
        forget_parameter(registered, number)
    deselect(registered)


@routine
def _entered(registered: Record, control: int, value: int) -> tuple[int, int]:
    """The selected parameter's new coarse and fine values."""
    number = registered.number
    if control == CC.DATA:
        # A coarse value clears the fine one, unless the sender has just put the fine one first.
        fine, registered.early_fine, registered.has_coarse = registered.early_fine, 0, True
        return value, fine
    if control == CC.DATA_FINE:
        registered.early_fine = 0 if registered.has_coarse else value
        return registered.coarse[number], value
    base = 100 if number == RPN.BEND_RANGE else 128
    step = base if RPN.COARSE_TUNING <= number <= RPN.TUNING_BANK else 1  # these have no fine value
    total = base * registered.coarse[number] + registered.fine[number] + (step if control == CC.INCREMENT else -step)
    total = min(max(total, 0), 128 * base - 1)
    return total // base, total % base


@routine
def enter_data(registered: Record, control: int, value: int) -> int:
    """Takes a controller that `is_data_entry`. Returns the parameter that it set, or ABSENT."""
    group, number = registered.group, registered.number
    if control >= CC.NRPN_FINE:
        deselect(registered)
        if control == CC.RPN:
            registered.group, registered.number = value, number
        elif control == CC.RPN_FINE:
            registered.group, registered.number = group, value
    elif group == 0 and number < RPN_COUNT:
        registered.coarse[number], registered.fine[number] = _entered(registered, control, value)
        registered.is_given[number] = True
        return int(number)
    return ABSENT


@routine
def bend_range_cents(registered: Record) -> float:
    return 100.0 * registered.coarse[RPN.BEND_RANGE] + float(registered.fine[RPN.BEND_RANGE])


@routine
def semitones_in_cents(registered: Record, number: int) -> float:
    """Of a parameter whose coarse value is in semitones."""
    return float(100 * (registered.coarse[number] + registered.fine[number] / 128))


@routine
def fine_tuning_cents(registered: Record) -> float:
    return semitones_in_cents(registered, RPN.FINE_TUNING) / 64 - 100
