"""Models that together hold every parameter of every engine and effect."""

from dsp.parameter_info import parameters_of, tags_of
from effects import EFFECTS
from engines import ENGINES
from synth.formats import documents
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.parameters.listing import parameters_below


def filled(model):
    """Data in which each optional group is present, and each list of groups has an item."""
    data = dict(tags_of(model))
    for key, info in parameters_of(model).items():
        if len(info.models) == 1:
            data[key] = filled(info.models[0])
        elif info.inner_models() and key in (
            "voices",
            "bands",
            "formants",
            "macros",
            "lfos",
            "envelopes",
            "modulation",
        ):
            data[key] = [filled(info.item(0).models[0])]
    return data


def instruments():
    effects = [{"layers": [{"engine": "add"}], "effects": [filled(effect)]} for effect in EFFECTS]
    layers = [filled(Instrument) | {"layers": [filled(engine)]} for engine in ENGINES]
    return [Instrument.model_validate(data) for data in (*layers, *effects)]


def factory_instruments():
    return [documents.read(entry.path) for entry in catalog.factory_entries()]


def session():
    return Session.model_validate(
        {
            "parts": [{"sends": [0.5, 0], "portamento": {}, "controllers": {}}],
            "insertion_effects": [{"part": 0, "effect": {"type": "echo"}}],
            "system_effects": [{"effect": {"type": "reverb"}, "sends": [0, 0.5]}, {"sends": [0, 0]}],
            "tuning": {"scale": [700.0, "2/1"]},
        }
    )


def leaves(model, *keys):
    """The parameters below some keys of an instrument or a session, or below all."""
    keys = keys or [key for key in parameters_of(type(model)) if key != "parts"]
    return [leaf for key in keys for leaf in parameters_below(key, lambda path: (model, path.split(".")))]
