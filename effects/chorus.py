"""Chorus."""

from typing import Literal

from effects.effect import Effect


class Chorus(Effect):
    """A copy whose delay wavers."""

    type: Literal["chorus"] = "chorus"
