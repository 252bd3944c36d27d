"""An instrument or a session in a few lines: the signal path, then what is set along it.

It reads the models' own fields, so a new engine or effect needs nothing here.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from dsp.data_file import DataFile
from dsp.envelope import Envelope
from dsp.filters.filter import Filter
from dsp.params import Params
from effects.effect import Effect
from engines.common.layer import Layer
from engines.common.shaping import Shaped
from synth.model.instrument import Instrument
from synth.model.session import Part, Session

Row = tuple[str, str]  # a label, indented by its depth, and one line of settings

_WIDTH = 92  # of the settings; what does not fit is counted
_LONGEST_LIST = 6
_UNITS = {"hz": "Hz", "db": "dB", "octaves": "oct"} | {unit: unit for unit in ("s", "ms", "cents", "semitones", "rad")}
_IN_HEADING = ("format", "name", "category", "description", "author")
_NAMING = ("engine", "type", "name", "wave")  # their values speak for themselves
_STAGES = ("attack_s", "decay_s", "sustain", "release_s")
_LEADING = (*_NAMING, *_STAGES, "depth", "depth_cents", "depth_octaves")
_SHAPING_ORDER = ("pitch_envelope", "pitch_lfo", "filter", "filter_envelope", "filter_lfo", "amp_envelope", "amp_lfo")
_ARROW = " -> "


def sections(model: Instrument | Session) -> dict[str, list[Row]]:
    """Rows under their headings. Settings that have their defaults are mostly left out."""
    if isinstance(model, Instrument):
        paths = [(f"layer {index}", _layer_path(layer, model)) for index, layer in enumerate(model.layers)]
        return {"Signal path": paths, "Settings": list(_rows("instrument", model, skip=_IN_HEADING, is_top=True))}
    used = [(index, part) for index, part in enumerate(model.parts) if part.enabled and part != Part()]
    paths = [(f"part {index}", _part_path(index, part, model)) for index, part in used]
    taken = {part.channel - 1 for _, part in used if part.channel}
    left_out = {index for index, part in enumerate(model.parts) if part == Part()}
    paths += [(f"part {index}", "silent: a listed part has its channel") for index in sorted(left_out & taken)]
    if others := len(left_out - taken):
        paths.append((f"{others} parts" if others > 1 else "1 part", f"own channel{_ARROW}General MIDI{_ARROW}mix"))
    paths += [(f"system {index}", _return_path(index, model)) for index in range(len(model.system_effects))]
    paths.append(("mix", _ARROW.join([*_inserted("master", model), "out"])))
    strips = [row for index, part in used for row in _rows(f"part {index}", part, skip=("instrument", "channel"))]
    mixer = _rows("session", model, skip=(*_IN_HEADING, "parts"), is_top=True)
    return {"Signal path": paths, "Settings": [*strips, *mixer]}


def _effect_names(effects: Iterable[Effect | None]) -> list[str]:
    return [effect.type for effect in effects if effect and not effect.bypass]


def _layer_path(layer: Layer, instrument: Instrument) -> str:
    if layer.muted:
        return f"{layer.engine}, muted"
    waves = [_wave_name(voice) for voice in getattr(layer, "voices", ()) if not voice.muted]
    steps = [f"{layer.engine} ({' + '.join(waves)})" if waves else layer.engine]
    steps += [layer.filter.type] if layer.filter else []
    for effect in instrument.effects[layer.to_effect :]:
        steps += [name + " (dry out)" * (effect.route == "dry_out") for name in _effect_names([effect])]
        if effect.route == "out" and not effect.bypass:
            break
    keys = [] if layer.keys == (0, 127) else ["keys {}-{}".format(*layer.keys)]
    return _ARROW.join([*keys, *steps, "out"])


def _wave_name(voice: Any) -> str:
    if voice.waveform_of is not None:
        wave = f"wave of {voice.waveform_of}"
    else:
        wave = "harmonics" if voice.wave == "sine" and len(voice.harmonics) > 1 else voice.wave
    modulation = f" with {voice.modulator.type} modulation" if voice.modulator else ""
    return (f"{voice.unison} x " if voice.unison > 1 else "") + wave + modulation


def _inserted(place: int | str, session: Session) -> list[str]:
    return _effect_names(slot.effect for slot in session.insertion_effects if slot.part == place)


def _destinations(sends: Sequence[float], session: Session) -> str:
    fed = [f"system {index}" for index, gain in enumerate(sends[: len(session.system_effects)]) if gain]
    return ", ".join(["mix", *fed])


def _part_path(index: int, part: Part, session: Session) -> str:
    sound = part.instrument or "General MIDI"
    if isinstance(sound, Instrument):
        sound = f"{sound.name or 'untitled'} ({' + '.join(dict.fromkeys(layer.engine for layer in sound.layers))})"
    channel = f"channel {part.channel or index + 1}"
    return _ARROW.join([channel, sound, *_inserted(index, session), _destinations(part.sends, session)])


def _return_path(index: int, session: Session) -> str:
    slot = session.system_effects[index]
    names = _effect_names([slot.effect])
    return _ARROW.join([*names, _destinations(slot.sends, session)]) if names else "empty"


def _shown_names(group: Params) -> list[str]:
    """The keys that differ from their defaults, and those that a reader looks for first, in the signal's order."""
    fields, always = type(group).model_fields, ["engine", "type", "source", "target"]
    if isinstance(group, Envelope) and not group.points:
        always += _STAGES
    always += ["cutoff_hz"] * isinstance(group, Filter) + ["mix"] * isinstance(group, Effect) + ["wave"]
    names = [name for name in fields if name in always or getattr(group, name) != fields[name].default]

    def rank(name: str) -> tuple[int, int]:
        if name in _LEADING:
            return 0, _LEADING.index(name)
        if name in _SHAPING_ORDER:
            return 3, _SHAPING_ORDER.index(name)
        return 2 if name in Shaped.model_fields and isinstance(group, Shaped) else 1, 0

    return sorted(names, key=rank)


def _rows(label: str, group: Params, skip: Sequence[str] = (), *, is_top: bool = False) -> Iterator[Row]:
    phrases, members = [], []
    for name in _shown_names(group):
        value, words = getattr(group, name), name.replace("_", " ")
        if name in skip:
            continue
        if isinstance(value, Params):
            members.append((words, value))
        elif isinstance(value, tuple) and value and isinstance(value[0], Params):
            members += [(f"{words.removesuffix('s')} {index}", item) for index, item in enumerate(value)]
        else:
            phrases.append(_phrase(name, value))
    if phrases or not is_top:
        yield label, _fitted(phrases) or ("" if members else "defaults")
    for name, member in members:
        yield from ((("" if is_top else "  ") + inner, text) for inner, text in _rows(name, member))


def _fitted(phrases: list[str]) -> str:
    count = len(phrases)
    while count > 1 and len(", ".join(phrases[:count])) > _WIDTH:
        count -= 1
    return ", ".join(phrases[:count]) + (f" (+{len(phrases) - count} more)" if count < len(phrases) else "")


def _phrase(name: str, value: Any) -> str:
    stem, _, unit = name.rpartition("_")
    if unit not in _UNITS:
        stem, unit = name, ""
    words = stem.replace("_", " ")
    if isinstance(value, bool) or value is None:
        return words if value else f"{words} off"
    if isinstance(value, str):
        return f'"{value}"' if name == "name" else value if name in _NAMING else f"{words} {value}"
    if isinstance(value, DataFile):
        return f"{words} {value.path.name}"
    if isinstance(value, tuple):
        if len(value) > _LONGEST_LIST or any(isinstance(item, tuple) for item in value):
            return f"{words} [{len(value)} items]"
        return f"{words} [{' '.join(item if isinstance(item, str) else _amount(item, '') for item in value)}]"
    return f"{words} {_amount(value, _UNITS.get(unit, ''))}".strip()


def _amount(value: float, unit: str) -> str:
    if unit == "Hz" and abs(value) >= 1000:
        value, unit = value / 1000, "kHz"
    elif unit == "s" and 0 < abs(value) < 1:
        value, unit = value * 1000, "ms"
    return f"{value:.{0 if abs(value) >= 999 else 3}{'f' if abs(value) >= 999 else 'g'}} {unit}".strip()
