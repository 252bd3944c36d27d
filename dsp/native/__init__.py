"""From Python functions to machine code that the audio thread can call, and the memory that it works on."""
