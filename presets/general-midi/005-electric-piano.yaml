name: Electric piano
category: keys
description: Tines that bark when they are struck hard
volume_db: -7
layers:
  # A tine swings as a sine. The pickup beside it bends that the more, the wider the swing: so each harmonic
  # dies as many times faster as its number, and soft notes are pure.
  - engine: modal
    name: pickup
    modes: [[1, 0, 1], [2, -2, 0.5], [3, -6, 0.33], [4, -10, 0.25], [5, -14, 0.2], [6, -18, 0.17], [7, -22, 0.14],
            [8, -26, 0.12]]
    decay_s: 9
    decay_stretch: 0.55
    treble_decay_s: 6
    stereo_spread: 0.1
    mallet: {cutoff_hz: 1900, q: 0.5, key_tracking: 0.35, velocity_octaves: 2.8, velocity_sensing: 1.3}
    amp_envelope: {attack_s: 0.001, release_s: 0.14}
  - engine: modal
    name: ping  # the tine's own overtones, far from harmonic
    modes: [[7.05, 0, 1], [19.4, -7, 0.35], [37, -14, 0.15]]
    decay_s: 0.7
    treble_decay_s: 0.9
    volume_db: -21
    velocity_sensing: 2
    mallet: {cutoff_hz: 7000}
    amp_envelope: {attack_s: 0, release_s: 0.1}
