"""The compiled side: all that runs on the audio thread, and the records that it shares with `synth.control`."""
