"""A session: the parts, the insertion and system effects, the master and the tuning."""

from collections.abc import Iterable
from typing import TypeVar

from synth.formats.zyn.controllers import playing
from synth.formats.zyn.effects import effect, system_effect
from synth.formats.zyn.instrument import instrument, key_range
from synth.formats.zyn.modulation import Settings, velocity_power
from synth.formats.zyn.tree import Branch, clamp, tidy
from synth.formats.zyn.tuning import tuning
from synth.model.session import INSERTION_EFFECTS, PARTS, POLYPHONY, SYSTEM_EFFECTS

Item = TypeVar("Item")

_OFF, _MASTER = -1, -2
_KEY_LIMIT_OF_0 = 55


def session(master: Branch) -> Settings:
    """From `MASTER`."""
    slots = [master.branch("SYSTEM_EFFECTS").branch("SYSTEM_EFFECT", id) for id in range(SYSTEM_EFFECTS)]
    converted = (system_effect(slot.branch("EFFECT")) for slot in slots)
    system_effects = [settings if settings["effect"] else {} for settings in converted]

    def sends(codes: Iterable[int]) -> list[float]:
        gains = (10 ** (_fader_db(code) / 20) if code else 0 for code in codes)
        return _trimmed(tidy(gain) if target else 0 for gain, target in zip(gains, system_effects, strict=True))

    for index, (slot, settings) in enumerate(zip(slots, system_effects, strict=True)):
        if settings:
            codes = (slot.branch("SENDTO", to).integer("send_vol", 0) * (to > index) for to in range(SYSTEM_EFFECTS))
            settings["sends"] = sends(codes)
    parts = [_part(master.branch("PART", id), id) for id in range(PARTS)]
    for id, part in enumerate(parts):
        if part["enabled"]:
            part["sends"] = sends(slot.branch("VOLUME", id).integer("vol", 0) for slot in slots)
    insertions = (master.branch("INSERTION_EFFECTS").branch("INSERTION_EFFECT", id) for id in range(INSERTION_EFFECTS))
    return {
        "parts": parts,
        "insertion_effects": _trimmed(map(_insertion_effect, insertions)),
        "system_effects": _trimmed(system_effects),
        "tuning": tuning(master.branch("MICROTONAL")),
        "master": {
            "volume_db": tidy(clamp(master.real("volume", _fader_db(master.integer("volume", 0))), -120, 40)),
            "transpose": master.integer("key_shift", 64) - 64,
            "receives_nrpn": master.flag("nrpn_receive", True),
        },
    }


def _trimmed(items: Iterable[Item]) -> list[Item]:
    """Without the empty ones at the end. The others keep their places, which sends and NRPN count."""
    kept = list(items)
    while kept and not kept[-1]:
        kept.pop()
    return kept


def _fader_db(code: int) -> float:
    return (code - 96) * 40 / 96


def _part(part: Branch, id: int) -> Settings:
    if not part.flag("enabled", False):
        return {"enabled": False}
    keys, channel = key_range(part), part.integer("rcv_chn", id)
    if channel >= 16:
        part.warn(f"part {id} listens to no MIDI channel, so it is switched off")
        return {"enabled": False}
    volume_db = part.real("volume", _fader_db(part.integer("volume", 96)))
    is_legato = part.flag("legato_mode", False) or part.integer("legato_mode", 0) != 0
    return {
        "instrument": instrument(part.branch("INSTRUMENT")),
        "enabled": True,
        "receives_notes": part.flag("note_on", True) and keys is not None,
        "channel": None if channel == id else channel + 1,
        "keys": keys or [0, 127],
        "transpose": part.integer("key_shift", 64) - 64,
        "volume_db": 0 if abs(volume_db - 50) < 0.001 else tidy(clamp(volume_db, -40, 40 / 3)),  # 50: an old default
        "pan": tidy(2 * part.integer("panning", 64) / 127 - 1),
        "velocity_sensing": velocity_power(part.integer("velocity_sensing", 64)),
        "velocity_offset": part.integer("velocity_offset", 64) / 64 - 1,
        "key_limit": part.integer("key_limit", 15) or _KEY_LIMIT_OF_0,
        "voice_limit": part.integer("voice_limit", 0) or POLYPHONY,
        "mode": "poly" if part.flag("poly_mode", True) else "legato" if is_legato else "mono",
        **playing(part.branch("CONTROLLER")),
    }


def _insertion_effect(slot: Branch) -> Settings:
    part = slot.integer("part", _OFF, _MASTER, PARTS)
    settings = None if part in (_OFF, PARTS) else effect(slot.branch("EFFECT"))
    return {"part": "master" if part == _MASTER else part, "effect": settings} if settings else {}
