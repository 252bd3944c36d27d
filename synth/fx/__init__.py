"""The synthesizer's effects over audio that it did not make: arrays and files."""
