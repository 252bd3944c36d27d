"""Formant synthesis, after Miller Puckette's "Synthesizing Sounds with Specified, Time-Varying Spectra".

    vowels -> formants, each a carrier times a modulator -+-> clean part ----------------+-> layer
    or: recording -> snippets, one for each period -------+-> noisy part -> noise stage -+

All is a function of one phase, the fundamental's, so the sound stays harmonic however the formants move.
"""
