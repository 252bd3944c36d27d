name: Glockenspiel
category: mallets
description: Small steel bars under a brass mallet, left to ring
volume_db: -6
layers:
  - engine: modal
    # A free bar's bending modes, and a twisting one between them. Steel loses little, even high up.
    modes: [[1, 0, 1], [2.71, 1, 0.4], [3.25, -16, 0.2], [5.15, 1, 0.25], [8.2, -1, 0.15], [11.7, -9, 0.06]]
    decay_s: 6.5
    decay_stretch: 0.4
    treble_decay_s: 9
    unevenness_db: 2
    fade_in_s: 0.0003
    mallet: {cutoff_hz: 8000, q: 0.5, key_tracking: 0.5, velocity_octaves: 1.8}
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0, release_s: 2.5}
