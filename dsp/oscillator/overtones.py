"""Where the partials lie, for sounds whose overtones are not whole multiples of the pitch: bells, bars, strings."""

from typing import Literal

import numpy as np

from dsp.params import Inactive, Params, Reasons, keys_of, number, setting
from dsp.scales import PLAIN, SHARE

Spacing = Literal["harmonic", "wider", "narrower", "compressed", "stretched", "wavy", "power", "offset"]


class Overtones(Params):
    """Moves the overtones off the harmonic series. The fundamental stays."""

    type: Spacing = setting(
        "harmonic",
        "`wider` and `narrower` change the spacing above `from_harmonic`; `compressed`, `stretched` and `power` bend "
        "the series; `wavy` moves partials up and down in turn; `offset` narrows every gap alike.",
        "Type",
        front=True,
    )
    amount: float = number(
        0.1, 0, 1, "How far they move. For `compressed`, how late that begins.", "Amount", SHARE, baked=True
    )
    shape: float = number(
        0.5, 0, 1, "The steepness of the bend, or how quickly `wavy` turns.", "Shape", SHARE, baked=True
    )
    from_harmonic: int = number(
        1, 1, 511, "The last one that `wider` and `narrower` leave in place.", "From harmonic", PLAIN.over(1, 64)
    )
    snap: float = number(0, 0, 1, "Pulls each partial towards the nearest whole multiple.", "Snap", SHARE, baked=True)

    def inactive(self) -> Reasons:
        if self.type == "harmonic":
            yield Inactive(keys_of(Overtones, but="type"), "Not for the type Harmonic")
        if self.amount == 0 and self.type != "compressed":
            yield Inactive("shape from_harmonic snap", "Needs some amount")
        if self.type in ("wider", "narrower", "offset"):
            yield Inactive("shape", "Not for this type")
        if self.type not in ("wider", "narrower"):
            yield Inactive("from_harmonic", "Needs the type Wider or Narrower")

    def ratios(self, count: int) -> np.ndarray:
        """The frequencies of the first `count` partials, as multiples of the fundamental's."""
        ratios = 1 + self._distances(np.arange(count, dtype=float))
        return ratios + self.snap * (np.floor(ratios + 0.5) - ratios)

    def _distances(self, steps: np.ndarray) -> np.ndarray:
        """How far above the fundamental each lies, where a harmonic would lie `steps` above."""
        amount, shape = self.amount, self.shape
        match self.type:
            case "wider" | "narrower":
                change = 8 if self.type == "wider" else -0.9
                return steps + change * amount * np.maximum(steps + 1 - self.from_harmonic, 0)
            case "compressed":
                knee = 100 * amount + 1
                return knee * (steps / knee) ** (1 - 0.8 * shape)
            case "stretched":
                return (1 - amount) * steps + 10 * amount * (steps / 10) ** (3 * shape + 1)
            case "wavy":
                return steps + 2 * amount**0.5 * np.sin(0.999 * np.pi * shape**2 * steps)
            case "power":
                exponent = 4 * shape**2 + 0.1
                return steps * (1 + amount * (0.8 * steps) ** exponent) ** exponent
            case "offset":
                return steps / (1 + amount)
        return steps
