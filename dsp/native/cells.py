"""The name by which version 0.1's manual imports `apply_modulation`. Engines that were written from it keep working."""

from dsp.native.overrides import apply_modulation

wear = apply_modulation
