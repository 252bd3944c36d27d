"""Sound and speed beside Debian's ZynAddSubFX, which is run as a library and never read."""
