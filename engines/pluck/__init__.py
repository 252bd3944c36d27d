"""Plucked strings, after Karplus and Strong: a short excitation circles in a delay loop and dulls with each lap."""
