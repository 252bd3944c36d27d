"""An instrument: layers of engines, then a chain of effects."""

from typing import TYPE_CHECKING, Annotated, Literal, Self, Union

from pydantic import Field, model_validator

from dsp.params import Inactive, Params, Reasons, inside, keys_of, number, setting, within
from dsp.scales import (
    FADER_DB,
    KEY,
    PLAIN,
    SECONDS,
)
from effects import EFFECTS
from effects.effect import Effect
from engines import ENGINES
from engines.common.layer import Layer
from synth.model.modulation import MOST_ROUTES, MOST_SOURCES, Macro, Route, SourceEnvelope, SourceLfo, check_modulation
from synth.model.playing import Controllers, PlayMode, Portamento

if TYPE_CHECKING:
    AnyLayer = Layer
    AnyEffect = Effect
else:
    AnyLayer = Annotated[Union[ENGINES], Field(discriminator="engine")]  # noqa: UP007
    AnyEffect = Annotated[Union[EFFECTS], Field(discriminator="type")]  # noqa: UP007

FORMAT = 1
MOST_LAYERS = 63
MOST_EFFECTS = 8
MOST_TABLE_MB = 512

KeyGroup = Annotated[tuple[Annotated[int, within(0, 127, "Key", KEY)], ...], Field(min_length=1, max_length=128)]


class Instrument(Params):
    """A sound, as a preset file describes it."""

    format: int = number(FORMAT, 1, FORMAT, "The version of the file format.", "Format")
    name: str = setting("", "What lists and the status line call it.", "Name")
    category: str = setting("", "The kind of sound, such as pad or bass.", "Category")
    description: str = setting("", "A line about it.", "Description")
    author: str = setting("", "Who made it.", "Author")
    volume_db: float = number(0, -120, 60, "Gain after its effects.", "Volume", FADER_DB, front=True)
    control_period_s: float = number(
        0.001,
        0.0005,
        0.02,
        "Time between steps of envelopes and LFOs; never less than 64 frames.",
        "Control period",
        SECONDS.over(0.0005, 0.02, "log"),
        baked=True,
    )
    kit: Literal["multi", "single"] = setting(
        "multi", "A note plays every layer whose ranges hold it, or the first.", "Kit"
    )
    drums: bool = setting(False, "Keys ignore tuning and transposition, and never join in legato.", "Drums")
    chokes: tuple[KeyGroup, ...] = setting(
        (), "Groups of keys that silence each other, as hi-hats do.", "Chokes", max_length=64
    )
    notes_per_key: int = number(
        0,
        0,
        64,
        "How many strokes of one key ring together; the faintest yields. 0 for all.",
        "Notes per key",
        PLAIN.over(0, 16),
    )
    mode: PlayMode = setting(
        "poly", "Many notes at once, one at a time, or one that changes pitch without an attack.", "Mode", front=True
    )
    portamento: Portamento = setting(Portamento.model_construct(), "Glides from note to note.", "Portamento")
    controllers: Controllers = setting(
        Controllers.model_construct(), "Depths and curves of the MIDI controllers.", "Controllers"
    )
    layers: tuple[AnyLayer, ...] = setting(
        ..., "The engines that sound.", "Layers", min_length=1, max_length=MOST_LAYERS
    )
    effects: tuple[AnyEffect, ...] = setting(
        (), "Effects, in the order of the signal.", "Effects", max_length=MOST_EFFECTS
    )
    macros: tuple[Macro, ...] = setting(
        (), "Knobs of its own, for routes to follow.", "Macros", max_length=MOST_SOURCES
    )
    lfos: tuple[SourceLfo, ...] = setting((), "LFOs for routes to follow.", "LFOs", max_length=MOST_SOURCES)
    envelopes: tuple[SourceEnvelope, ...] = setting(
        (), "Envelopes for routes to follow.", "Envelopes", max_length=MOST_SOURCES
    )
    modulation: tuple[Route, ...] = setting(
        (), "Routes from sources to live parameters.", "Modulation", max_length=MOST_ROUTES
    )

    @model_validator(mode="after")
    def _routes_lead_somewhere(self) -> Self:
        check_modulation(self)
        return self

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        table_mb = sum(layer.table_bytes() for layer in self.layers) / 2**20
        if table_mb > MOST_TABLE_MB:
            raise ValueError(f"its layers' tables could take {table_mb:.0f} MB, but the limit is {MOST_TABLE_MB} MB")
        return self

    def inactive(self) -> Reasons:
        if len(self.layers) == 1:
            yield Inactive("kit", "Needs a second layer")
        layers = [f"layers.{index}" for index in range(len(self.layers))]
        yield Inactive("layers.0.joins_previous", "Needs an earlier layer")
        if self.kit != "single":
            yield Inactive(" ".join(f"{layer}.joins_previous" for layer in layers), "Needs the kit Single")
        if self.effects:
            yield Inactive(f"effects.{len(self.effects) - 1}.route", "Needs an effect after it")
        else:
            yield Inactive(" ".join(f"{layer}.to_effect" for layer in layers), "Needs an effect")
        followed = {route.source for route in self.modulation if route.has_depth}
        for key in ("macros", "lfos", "envelopes"):
            for index, source in enumerate(getattr(self, key)):
                if source.name not in followed:
                    yield Inactive(
                        inside(f"{key}.{index}", keys_of(type(source), but="name")), "Needs a route with some amount"
                    )

    def followed_offsets(self) -> set[str]:
        return {offset for layer in self.layers if not layer.muted for offset in layer.followed_offsets()}

    def layers_for(self, key: int, velocity: int) -> int:
        """A bit for each layer that plays a note."""
        chosen = 0
        for index, layer in enumerate(self.layers):
            if chosen and self.kit == "single" and not layer.joins_previous:
                break
            holds_key = layer.keys[0] <= key <= layer.keys[1]
            if holds_key and layer.velocities[0] <= velocity <= layer.velocities[1] and not layer.muted:
                chosen |= 1 << index
        return chosen
