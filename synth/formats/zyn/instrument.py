"""An instrument: its kit of engines, and the three effect slots with their routes."""

from synth.formats.zyn.add import add_layer
from synth.formats.zyn.controllers import playing
from synth.formats.zyn.effects import effect
from synth.formats.zyn.envelopes import TICK_S
from synth.formats.zyn.modulation import Settings
from synth.formats.zyn.pad import pad_layer
from synth.formats.zyn.sub import sub_layer
from synth.formats.zyn.tree import Branch, tidy

DEFAULT_MASTER_DB = -6.66667

_KIT_ITEMS = 16
_SLOTS = 3
_ENGINES = {"add": add_layer, "sub": sub_layer, "pad": pad_layer}
_KIT_OFF, _KIT_SINGLE = 0, 2
_ROUTES = ("next", "out", "dry_out", "out")
_YOSHIMI_MODES = {1: "mono", 2: "legato"}
_CATEGORIES = (
    *("", "piano", "chromatic percussion", "organ", "guitar", "bass", "solo strings", "ensemble", "brass", "reed"),
    *("pipe", "synth lead", "synth pad", "synth effects", "ethnic", "percussive", "sound effects"),
)


def lone_instrument(root: Branch) -> Settings:
    """An instrument file, as loud as the original plays it with its mixer untouched."""
    branch = root.branch("INSTRUMENT")
    mode = _YOSHIMI_MODES.get(branch.integer("key_mode", 0), "poly") if root.tag == "Yoshimi-data" else "poly"
    return instrument(branch) | playing(root.branch("CONTROLLER")) | {"volume_db": DEFAULT_MASTER_DB, "mode": mode}


def instrument(branch: Branch) -> Settings:
    """From `INSTRUMENT`."""
    info, kit = branch.branch("INFO"), branch.branch("INSTRUMENT_KIT")
    kind = info.integer("type", 0)
    effects, entrances = _effects(branch.branch("INSTRUMENT_EFFECTS"))
    return {
        "name": " ".join(info.text("name").split()),
        "category": _CATEGORIES[kind if kind < len(_CATEGORIES) else 0],
        "description": info.text("comments").strip(),
        "author": info.text("author").strip(),
        "control_period_s": tidy(TICK_S),
        "kit": "single" if kit.integer("kit_mode", _KIT_OFF) == _KIT_SINGLE else "multi",
        "drums": kit.flag("drum_mode", False),
        "layers": _layers(kit, entrances) or [{"engine": "add", "muted": True}],
        "effects": effects,
    }


def key_range(branch: Branch) -> list[int] | None:
    """None if it holds no key."""
    low, high = branch.integer("min_key", 0), branch.integer("max_key", 127)
    return [low, high] if low <= high else None


def _layers(kit: Branch, entrances: list[int]) -> list[Settings]:
    mode = kit.integer("kit_mode", _KIT_OFF)
    layers = []
    for id in range(1 if mode == _KIT_OFF else _KIT_ITEMS):
        item = kit.branch("INSTRUMENT_KIT_ITEM", id)
        engines = [engine for engine in _ENGINES if item.flag(f"{engine}_enabled", id == 0 and engine == "add")]
        place: Settings = {"to_effect": entrances[0]}
        if mode != _KIT_OFF:
            keys = key_range(item)
            place = {
                "name": item.text("name").strip(),
                "muted": item.flag("muted", False) or not keys,
                "keys": keys or [0, 127],
                "to_effect": entrances[item.integer("send_to_instrument_effect", 0, high=_SLOTS)],
            }
        for engine in engines:
            layer = _ENGINES[engine](item.branch(f"{engine.upper()}_SYNTH_PARAMETERS"))
            joins_previous = mode == _KIT_SINGLE and engine != engines[0]
            layers.append(layer | place | {"joins_previous": joins_previous})
    return layers


def _effects(section: Branch) -> tuple[list[Settings], list[int]]:
    """The effects without the empty slots, and for each of the four buses the effect that it reaches."""
    slots = [section.branch("INSTRUMENT_EFFECT", id) for id in range(_SLOTS)]
    filled = {id: settings for id, slot in enumerate(slots) if (settings := effect(slot.branch("EFFECT")))}
    routes = [_ROUTES[slot.integer("route", 0, high=3)] for slot in slots]
    out = len(filled)
    entrances = [out] * (_SLOTS + 1)
    for id in reversed(range(_SLOTS)):  # an empty slot still routes
        entrances[id] = list(filled).index(id) if id in filled else entrances[id + 1] if routes[id] == "next" else out
    for index, (id, settings) in enumerate(filled.items()):
        is_bypassed, route = slots[id].flag("bypass", False), routes[id]
        if route == "dry_out" and settings["type"] == "eq" and not is_bypassed:
            section.warn("an EQ routed as `dry out` sounds once, not both in the next effect and at the output")
        if entrances[id + 1] == out or (is_bypassed and route == "dry_out"):
            route = "next" if index == out - 1 else "out"
        settings |= {"bypass": is_bypassed, "route": route, "nrpn_slot": None if id == index else id}
    return list(filled.values()), entrances
