"""The sampler: recordings mapped to keys and velocities, and brought to each key's pitch.

file -> trimmed -> root -> loop and cross-fade -> an octave pyramid -> resampling
                                               -> pitch marks       -> TD-PSOLA
"""
