"""Control from outside the MIDI stream: OSC, files that are saved while they play, and a readable view of MIDI."""
