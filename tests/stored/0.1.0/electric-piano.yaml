format: 1
name: Electric piano
category: keys
description: Tines that bark when they are struck hard
volume_db: -7
layers:
  - engine: modal
    name: pickup
    amp_envelope: {attack_s: 0.001, release_s: 0.14}
    modes: [[1, 0, 1], [2, -2, 0.5], [3, -6, 0.33], [4, -10, 0.25], [5, -14, 0.2], [6, -18, 0.17], [7, -22, 0.14],
      [8, -26, 0.12]]
    decay_s: 9
    decay_stretch: 0.55
    treble_decay_s: 6
    mallet: {cutoff_hz: 1900, q: 0.5, key_tracking: 0.35, velocity_octaves: 2.8, velocity_sensing: 1.3}
    stereo_spread: 0.1
  - engine: modal
    name: ping
    volume_db: -21
    velocity_sensing: 2
    amp_envelope: {attack_s: 0}
    modes: [[7.05, 0, 1], [19.4, -7, 0.35], [37, -14, 0.15]]
    decay_s: 0.7
    treble_decay_s: 0.9
    mallet: {cutoff_hz: 7000}
