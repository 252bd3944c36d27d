"""Resonant filters that run across eight notes at once."""
