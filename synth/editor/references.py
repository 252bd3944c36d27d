"""All in a session that refers to an item of a list, and how it follows when the list changes.

Routes and learned controllers hold paths. The other references are positions, and `REFERENCES` declares them.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from dsp.oscillator.oscillator import Oscillator
from engines.add.voice import Voice
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.modulation import Route, source_named, target_at
from synth.model.session import Binding, Session
from synth.parameters.lineage import GoneError, carried, places, revised

SOURCE_LISTS = ("macros", "lfos", "envelopes")


class Arrangement(NamedTuple):
    """A list's old items and its new ones. An item that has just been added is still plain data."""

    old: Sequence[Any]
    new: list[Any]
    origins: list[int | None]  # for each new item, its old index; a duplicate has its original's, and comes after it

    def place_of(self, origin: int) -> int | None:
        return self.origins.index(origin) if origin in self.origins else None


Changes = dict[str, Any]  # to the group that holds the list


def _layers_enter_the_same_effect(instrument: Instrument, effects: Arrangement) -> Changes:
    """One that enters at the start goes on doing so, and a dry one stays dry. If its effect goes, the next serves."""

    def entrance(old: int) -> int:
        later = (place for origin in range(old, len(effects.old)) if (place := effects.place_of(origin)) is not None)
        return old and next(later, max(len(effects.new), 1, old if old > len(effects.old) else 0))

    return {"layers": [revised(layer, to_effect=entrance(layer.to_effect)) for layer in instrument.layers]}


def _layers_keep_their_groups(_: Instrument, layers: Arrangement) -> Changes:
    """A layer that is moved in between two that are joined leaves them as they are, since it may be passing."""
    new, leaders = list(layers.new), [0]
    for index, layer in enumerate(layers.old[1:], 1):
        leaders.append(leaders[-1] if layer.joins_previous else index)
    for leader in {each for each in leaders if leaders.count(each) > 1}:
        group = [at for at, origin in enumerate(layers.origins) if origin is not None and leaders[origin] == leader]
        for place in group if group and group[-1] - group[0] < len(group) else ():
            new[place] = revised(new[place], joins_previous=place != group[0])
    return {"layers": new}


def _with_their_waves(oscillators: Arrangement) -> list[Any]:
    """Only a later one can borrow. So of those that share a wave, whichever comes first now takes it over."""
    old, new = oscillators.old, list(oscillators.new)

    def owner(index: int) -> int:
        return index if old[index].waveform_of is None else owner(old[index].waveform_of)

    firsts: dict[int, int] = {}  # by the old index of a wave's owner
    for place, origin in enumerate(oscillators.origins):
        if origin is None or old[origin] is None:
            continue
        first, lender = firsts.setdefault(owner(origin), place), old[origin].waveform_of
        if first == place:
            wave = {name: getattr(old[owner(origin)], name) for name in Oscillator.model_fields}
            new[place] = revised(new[place], **wave, waveform_of=None)
        elif lender is not None or oscillators.origins[first] != origin:
            now = None if lender is None else oscillators.place_of(lender)
            new[place] = revised(new[place], waveform_of=now if now is not None and now < place else first)
    return new


def _without_missing_lenders(pasted: Any, place: int) -> Any:
    """A voice that is pasted from another layer may name voices that do not come before it here."""
    if not isinstance(pasted, dict):
        return pasted
    missing = (
        key for key in ("waveform_of", "from_voice") if isinstance(pasted.get(key), int) and pasted[key] >= place
    )
    return {key: _without_missing_lenders(value, place) for key, value in pasted.items()} | dict.fromkeys(missing)


def _voices_keep_their_sources(_: object, voices: Arrangement) -> Changes:
    old, new = ([getattr(voice, "modulator", None) for voice in each] for each in (voices.old, voices.new))
    modulators, result = _with_their_waves(Arrangement(old, new, voices.origins)), []
    for place, (voice, modulator) in enumerate(zip(_with_their_waves(voices), modulators, strict=True)):
        if modulator and modulator.from_voice is not None:
            if (source := voices.place_of(modulator.from_voice)) is not None and source > place:
                pair = f"voice {modulator.from_voice + 1} modulates voice {(voices.origins[place] or 0) + 1}"
                raise SynthError(f"{pair}, and so it must stay before it")
            result.append(revised(voice, modulator=revised(modulator, from_voice=source)))
        elif isinstance(voice, Voice):
            result.append(revised(voice, modulator=modulator))
        else:
            result.append(_without_missing_lenders(voice, place))
    return {"voices": result}


def _sequence_keeps_its_vowels(group: Any, vowels: Arrangement) -> Changes:
    return {"sequence": [place for old in group.sequence if (place := vowels.place_of(old)) is not None]}


def _sends_stay_with_their_effects(session: Session, slots: Arrangement) -> Changes:
    """But for a send that would now lead backwards."""

    def with_sends(sender: Any, first: int) -> Any:
        if not getattr(sender, "sends", ()):
            return sender
        gains = dict[int | None, float](enumerate(sender.sends))
        sends = (gains.get(origin, 0.0) * (place >= first) for place, origin in enumerate(slots.origins))
        return revised(sender, sends=tuple(sends))

    return {
        "system_effects": [with_sends(slot, place + 1) for place, slot in enumerate(slots.new)],
        "parts": [with_sends(part, 0) for part in session.parts],
    }


class Reference(NamedTuple):
    items: str  # the key of the list, in the nearest group around that has one
    keys: tuple[str, ...]  # those that refer to its items by position
    follow: Callable[[Any, Arrangement], Changes]


REFERENCES = (
    Reference("effects", ("to_effect",), _layers_enter_the_same_effect),
    Reference("layers", ("joins_previous",), _layers_keep_their_groups),
    Reference("voices", ("waveform_of", "from_voice"), _voices_keep_their_sources),
    Reference("vowels", ("sequence",), _sequence_keeps_its_vowels),
    Reference("system_effects", ("sends",), _sends_stay_with_their_effects),
)


def rearranged(group: Any, key: str, arrangement: Arrangement) -> Changes:
    """The changes that give a group its new list."""
    follow = next((each.follow for each in REFERENCES if each.items == key), None)
    return {key: arrangement.new} | (follow(group, arrangement) if follow else {})


def renamed(group: Any, key: str, old: str, new: str) -> Changes:
    """What else changes in a group when an item of its list gets another name."""
    return {"vowels": [new if each == old else each for each in group.vowels]} if key == "own_vowels" else {}


def source_after(source: str, old: Instrument, new: Instrument) -> str:
    """A route's source is a name or a path. Raises GoneError."""
    for key in SOURCE_LISTS:
        before, now = getattr(old, key), getattr(new, key)
        if source in (names := [each.name for each in before]):
            if (place := places(before, now)[names.index(source)]) is None:
                raise GoneError(before[names.index(source)])
            return str(now[place].name)
    return carried(source, old, new) if "." in source else source


def routes_after(old: Instrument, new: Instrument) -> Iterator[Route]:
    """The old routes, but for those whose source or target is gone."""
    for route in old.modulation:
        with suppress(GoneError, ValueError):
            source, target = source_after(route.source, old, new), carried(route.target, old, new)
            source_named(new, source)
            target_at(new, target)
            yield revised(route, source=source, target=target)


def routes_of_copy(routes: Sequence[Route], original: str, copy: str) -> Iterator[Route]:
    """A duplicate is modulated as its original is, and by its own LFOs and envelopes."""

    def moved(path: str) -> str:
        return copy + path.removeprefix(original) if path.startswith(f"{original}.") else path

    for route in routes:
        if moved(route.target) != route.target:
            yield route.model_copy(update={"source": moved(route.source), "target": moved(route.target)})


def stays(path: str, old: Session, new: Session) -> bool:
    with suppress(GoneError):
        return carried(path, old, new) == path
    return False


def bindings_after(old: Session, new: Session) -> Iterator[Binding]:
    """Both sessions hold their instruments."""
    for binding in old.midi_learn:
        with suppress(GoneError):
            yield revised(binding, path=carried(binding.path, old, new))
