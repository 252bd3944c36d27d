"""The effects. Each is one file and one entry here."""

from effects.alienwah import AlienWah
from effects.chorus import Chorus
from effects.distortion import Distortion
from effects.dynamic_filter import DynamicFilter
from effects.echo import Echo
from effects.effect import Effect
from effects.eq import Eq
from effects.phaser import Phaser
from effects.reverb import Reverb

EFFECTS: tuple[type[Effect], ...] = (Reverb, Echo, Chorus, Phaser, AlienWah, Distortion, Eq, DynamicFilter)
