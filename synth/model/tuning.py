"""Which frequency each key has."""

from dsp.params import Params


class Tuning(Params):
    """A scale, its place on the keys, and the reference pitch."""
