name: Electric grand
category: keys
description: Short strings on piezo pickups, with no soundboard to warm or drain them
volume_db: -9
layers:
  - engine: modal
    count: 48
    slope_db: -6.5
    strike_position: 0.15
    stiffness: 0.0012
    stiffness_stretch: 0.7  # the very short bass strings stay clangorous
    decay_s: 5
    decay_stretch: 0.6
    twin: {detune_cents: 2.5, level_db: -9, decay_factor: 1.6}
    treble_decay_s: 1.6
    resonance: {points: [[50, -14], [150, -3], [350, -1], [800, -9], [2000, 3], [3500, 2], [8000, -18]]}
    unevenness_db: 1.5
    stereo_spread: 0.15
    punch: {gain_db: 5, time_s: 0.02, stretch: 0}  # the pickup feels the blow itself
    mallet: {cutoff_hz: 4600, q: 0.9, key_tracking: 0.3, velocity_octaves: 2.6, velocity_sensing: 1}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0, release_s: 0.12}
