"""Songs, sent to a synthesizer in time: into a file, or live."""
