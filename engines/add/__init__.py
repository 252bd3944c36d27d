"""ADsynth: detuned wavetable and noise voices, each with unison, a modulator and a filter of its own."""
