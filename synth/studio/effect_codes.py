"""Changes an effect as an NRPN asks: by ZynAddSubFX's number for the parameter, and a code from 0 to 127."""

from synth.formats.zyn.effects import with_code
from synth.midi.nrpn import EffectChange
from synth.studio.studio import Studio


def change_effect(studio: Studio, change: EffectChange) -> None:
    """A slot that has no effect is left alone."""
    place, part, slot, number, code = change
    if place == "part":
        effects = sound.instrument.effects if (sound := studio.sounds[part]) else ()
        found = {
            index if effect.nrpn_slot is None else effect.nrpn_slot: (f"parts.{part}.effects.{index}", effect)
            for index, effect in enumerate(effects)
        }
    else:
        slots = getattr(studio.session, f"{place}_effects")
        found = {n: (f"{place}_effects.{n}.effect", each.effect) for n, each in enumerate(slots) if each.effect}
    if slot in found:
        path, effect = found[slot]
        changes = with_code(effect, number, code, place == "system")
        if "return_db" in changes:
            studio.set(f"system_effects.{slot}.return_db", changes.pop("return_db"))
        if changes:
            studio.set(path, dict(effect) | changes)
