format: 1
name: Marimba
category: mallets
description: "Wooden bars, whose overtones lie at four and ten times the pitch"
volume_db: -1.5
layers:
  - engine: modal
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, release_s: 1.2, stretch: 0.4}
    modes: [[1, 0, 1], [3.98, -4, 0.3], [9.7, -8, 0.12], [16.4, -22, 0.06]]
    decay_s: 0.9
    decay_stretch: 0.55
    treble_decay_s: 0.15
    mallet: {cutoff_hz: 3400, q: 0.5, key_tracking: 0.45, velocity_octaves: 2}
    unevenness_db: 1.5
  - engine: modal
    name: mallet
    volume_db: -12
    velocity_sensing: 2
    key_tracking: 0.3
    reference_hz: 260
    amp_envelope: {points: [[0, 1], [0.04, 1], [0.01, 0]], forced_release: false}
    body: plate
    count: 8
    top_ratio: 5
    decay_s: 0.045
    decay_stretch: 0
