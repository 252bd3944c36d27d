"""The oscillator generator: one cycle described by its harmonics, and the wavetables that are made of it."""
