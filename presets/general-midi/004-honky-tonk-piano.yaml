name: Honky-tonk piano
category: keys
description: A bar-room upright whose unisons have drifted apart
volume_db: -8
layers:
  - engine: modal
    name: strings
    count: 56
    slope_db: -5
    strike_position: 0.135
    stiffness: 0.0011
    decay_s: 3.4
    decay_stretch: 0.55
    twin: {detune_cents: 15, level_db: -4, decay_factor: 1.2, count: 24}  # mistuned strings beat, with no aftersound
    treble_decay_s: 2.2
    resonance: {points: [[50, -32], [130, -10], [300, -2], [650, 1], [1100, -3], [2200, 0], [4500, -6], [9000, -20]]}
    unevenness_db: 5
    mallet: {cutoff_hz: 6500, q: 0.6, key_tracking: 0.25, velocity_octaves: 2.2, velocity_sensing: 1}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0, release_s: 0.3}  # worn dampers
  - engine: modal
    name: clack of a loose action
    body: plate
    count: 16
    top_ratio: 14
    key_tracking: 0
    reference_hz: 210
    slope_db: -1
    decay_s: 0.1
    decay_stretch: 0
    unevenness_db: 6
    volume_db: -12
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [0.08, 1], [0.02, 0]], forced_release: false}
