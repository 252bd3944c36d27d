"""The Python side of the audio thread: prepares its records, sends it events, and frees what it is done with."""
