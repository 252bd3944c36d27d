"""The effects. Each is one file and one entry here."""

from effects.chorus import Chorus
from effects.effect import Effect
from effects.reverb import Reverb

EFFECTS: tuple[type[Effect], ...] = (Reverb, Chorus)
