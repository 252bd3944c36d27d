name: Xylophone
category: mallets
description: Thick rosewood bars under hard mallets, dry and piercing
volume_db: -3.5
layers:
  - engine: modal
    velocity_sensing: 2
    modes: [[1, 0, 1], [3, -2, 0.4], [6.16, 0, 0.25], [10.3, -8, 0.1], [14, -17, 0.06]]  # tuned to the twelfth
    decay_s: 0.8
    decay_stretch: 0.55
    treble_decay_s: 0.5
    unevenness_db: 2
    fade_in_s: 0.0004
    mallet: {cutoff_hz: 5500, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.8}
    amp_envelope: {attack_s: 0, release_s: 0.9}
  - engine: modal
    name: mallet
    velocity_sensing: 2
    body: plate
    count: 16
    top_ratio: 8
    key_tracking: 0.2
    reference_hz: 620
    slope_db: -1
    decay_s: 0.03
    decay_stretch: 0
    volume_db: -5
    mallet: {cutoff_hz: 6000}
    amp_envelope: {points: [[0, 1], [0.03, 1], [0.01, 0]], forced_release: false}
