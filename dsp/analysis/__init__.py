"""What recordings are made of. Plain numpy, for the time before a sound is played."""
