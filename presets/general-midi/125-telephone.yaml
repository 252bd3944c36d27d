name: Telephone
category: effects
description: A clapper that swings between two gongs, twenty times a second
volume_db: -6
layers:
  - &gong
    engine: modal
    key_tracking: 0.5
    reference_hz: 1350
    modes: [[1, -3, 1], [2.52, 0, 1], [4.47, -1, 1], [6.76, -4, 1], [7.3, -12, 1], [9.35, -9, 1]]
    twin: {detune_cents: 5, level_db: -9, decay_factor: 1}
    decay_s: 60  # the clapper keeps them going
    decay_stretch: 0
    treble_decay_s: 1000
    pan: -0.2
    amp_envelope: {attack_s: 0.002, release_s: 1.1}
    amp_lfo: {rate_hz: 20, shape: decay, depth: 0.6, fade_out_s: 0.03}  # the gongs ring on when the clapper stops
    mallet: {cutoff_hz: 10000, q: 0.5, velocity_octaves: 1.8}
  - <<: *gong
    reference_hz: 1690  # a rough third higher, and struck in between
    pan: 0.2
    amp_lfo: {rate_hz: 20, shape: decay, depth: 0.6, fade_out_s: 0.03, phase: 0.5}
