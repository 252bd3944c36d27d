"""The effects. Each is one file and one entry here."""

from effects.alienwah import AlienWah
from effects.auto_wah import AutoWah
from effects.chorus import Chorus
from effects.compressor import Compressor
from effects.distortion import Distortion
from effects.dynamic_filter import DynamicFilter
from effects.echo import Echo
from effects.effect import Effect
from effects.eq import Eq
from effects.flanger import Flanger
from effects.hall import Hall
from effects.lowpass_reverb import LowpassReverb
from effects.phaser import Phaser
from effects.reverb import Reverb
from effects.schroeder import Schroeder
from effects.tremolo import Tremolo
from effects.vibrato import Vibrato
from effects.wah import Wah

EFFECTS: tuple[type[Effect], ...] = (
    Reverb,
    Hall,
    Schroeder,
    LowpassReverb,
    Echo,
    Chorus,
    Flanger,
    Phaser,
    Vibrato,
    Tremolo,
    Wah,
    AutoWah,
    AlienWah,
    DynamicFilter,
    Eq,
    Distortion,
    Compressor,
)
