"""What a file describes: instruments, parts, sessions and tunings, in real units."""
