"""SUBsynth: white noise through a bank of band-pass filters, one for each harmonic."""
