"""What stands behind `Synth`: the session, the instruments, and all the ways in which they change."""
