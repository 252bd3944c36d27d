"""Playing in real time: the audio device and the MIDI ports."""
