"""What MIDI messages mean: keys, pedals, controllers and system messages, turned into events for the core."""
