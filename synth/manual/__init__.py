"""Text for users that is made from the models: the reference, starter presets and summaries."""
