"""The audio thread, and the Python side that prepares its work."""
