name: Music box
category: mallets
description: The teeth of a steel comb, plucked by pins
volume_db: -6.5
layers:
  - engine: modal
    body: tine
    count: 4
    slope_db: -1.2
    decay_s: 3.2
    decay_stretch: 0.4
    treble_decay_s: 3
    twin: {detune_cents: 5, level_db: -8, decay_factor: 1}  # two teeth to a note
    unevenness_db: 3
    mallet: {cutoff_hz: 8000, q: 0.5, key_tracking: 0.4, velocity_octaves: 1.4}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0, release_s: 1.8}
  - engine: modal
    name: pin
    body: plate
    count: 16
    top_ratio: 9
    key_tracking: 0
    reference_hz: 900
    slope_db: 0
    decay_s: 0.035
    decay_stretch: 0
    volume_db: -11
    velocity_sensing: 2
    mallet: {cutoff_hz: 7000}
    amp_envelope: {points: [[0, 1], [0.03, 1], [0.01, 0]], forced_release: false}
