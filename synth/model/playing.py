"""How an instrument answers its player: play mode, portamento and controllers."""

from typing import Literal

from dsp.params import Params

PlayMode = Literal["poly", "mono", "legato"]


class Portamento(Params):
    """Glides from note to note."""


class Controllers(Params):
    """Depths and curves of the MIDI controllers."""
