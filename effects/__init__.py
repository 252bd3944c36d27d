"""The effects. Each is one file and one entry here."""

from effects.effect import Effect

EFFECTS: tuple[type[Effect], ...] = ()
