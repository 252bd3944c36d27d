"""PADsynth, after Nasca Octavian Paul's algorithm: each harmonic is spread into a band of partials with random
phases, and one long inverse FFT turns them into a table that loops without a seam.

    harmonics -> overtone positions -> resonance -> profile -> random phases -> tables -> playback
"""
