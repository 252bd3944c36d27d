"""Short ways to write MIDI messages."""

import mido

from tests.sound import control, off, on


def cc(number, value=0, channel=0):
    return control(number, value, channel)


def bend(position, channel=0):
    return mido.Message("pitchwheel", pitch=position, channel=channel)


def pressure(value):
    return mido.Message("aftertouch", value=value)


def key_pressure(key, value):
    return mido.Message("polytouch", note=key, value=value)


def program(number, channel=0):
    return mido.Message("program_change", program=number, channel=channel)


def sysex(digits):
    return mido.Message("sysex", data=bytes.fromhex(digits))


def rpn(number, coarse, fine=None, channel=0):
    selection = cc(101, 0, channel), cc(100, number, channel), cc(6, coarse, channel)
    return selection if fine is None else (*selection, cc(38, fine, channel))


PEDAL_DOWN, PEDAL_UP = cc(64, 127), cc(64, 0)
SOSTENUTO_DOWN, SOSTENUTO_UP = cc(66, 127), cc(66, 0)
GM_RESET, GS_RESET, XG_RESET = sysex("7e7f0901"), sysex("4110421240007f0041"), sysex("43104c00007e00")

_CONTROLS = (0, 1, 2, 5, 6, 7, 10, 11, 32, 33, 38, 39, *range(64, 69), *range(71, 79), 84, 91, 93, *range(96, 102))
_SYSEX_STARTS = (
    *("7e7f09", "7f7f0401", "7f7f0403", "7f7f0404", "7f7f08020002", "7e7f0801", "7e7f0805", "7e7f0807000002"),
    *("7f7f0808037f7f", "7f7f0809037f7f", "411042124000", "41104212401140", "41104212401115", "43104c0000", "43104c08"),
)


def random_message(rng, channels=2):
    """Any message, but mostly those that meet: few keys and channels, and values at the ends of their ranges."""
    channel = rng.randrange(channels)
    key = rng.choice((60, 60, 62, 64, 72, rng.randrange(128)))
    value = rng.choice((0, 0, 127, 127, 1, 4, 8, 64, rng.randrange(128)))
    kinds = {
        on(key, value, channel).hex(): 30,
        off(key, channel).hex(): 15,
        cc(rng.choice((64, 65, 66)), value, channel).hex(): 10,
        cc(rng.choice(_CONTROLS), value, channel).hex(): 25,
        cc(rng.randrange(128), value, channel).hex(): 4,
        cc(rng.randrange(120, 128), value, channel).hex(): 3,
        bend(rng.choice((-8192, 8191, rng.randrange(-8192, 8192))), channel).hex(): 4,
        pressure(value).hex(): 2,
        key_pressure(key, value).hex(): 3,
        sysex(
            rng.choice(_SYSEX_STARTS) + bytes(rng.choices(range(128), k=rng.choice((0, 1, 2, 8, 30)))).hex()
        ).hex(): 3,
        rng.choice(("F8", "FA", "FC", "FE", "F6", "F2 00 00", "FF", f"C{channel:X} {value:02X}")): 1,
    }
    return mido.Message.from_hex(rng.choices(list(kinds), list(kinds.values()))[0])


def everything_up(channels=2):
    """Every key and pedal, one by one, as a player would."""
    for channel in range(channels):
        yield from (off(key, channel) for key in range(128))
        yield from (cc(64, 0, channel), cc(66, 0, channel))
