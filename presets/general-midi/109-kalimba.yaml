name: Kalimba
category: mallets
description: Steel tongues on a hollow box, plucked with the thumbs
volume_db: -3.5
layers:
  - engine: modal
    modes: [[1, 0, 1], [2, -24, 0.4], [5.7, -4, 0.14], [15.6, -10, 0.05]]  # a bridge lowers a clamped bar's 6.27
    decay_s: 1.4
    decay_stretch: 0.5
    treble_decay_s: 0.6
    unevenness_db: 3
    mallet: {cutoff_hz: 5500, q: 0.5, key_tracking: 0.5, velocity_octaves: 2}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.001, release_s: 1.4}
  - engine: modal
    name: box  # the air in it, and its lid
    modes: [[1, 0, 1], [2.3, -4, 0.6], [3.9, -9, 0.4], [6.1, -13, 0.3]]
    key_tracking: 0
    reference_hz: 190
    decay_s: 0.13
    decay_stretch: 0
    volume_db: -7
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [0.1, 1], [0.02, 0]], forced_release: false}
