"""Additive resynthesis of analysed notes, after Verfaille, Boissinot, Depalle and Wanderley's Ssynth.

analysis file -> mesh of notes by instrument, key and dynamics -> up to eight frames, shifted to the pitch
              -> geometric blend -> colour -> a sine for each partial, and bands of noise
"""
