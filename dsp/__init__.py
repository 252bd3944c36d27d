"""Building blocks of the sound, and the plumbing that compiles them. Imports nothing else of the project."""
