name: Bright piano
category: keys
description: A short studio piano with hard, lacquered hammers, which cuts through a band
volume_db: -11
layers:
  - engine: modal
    name: strings
    count: 72
    slope_db: -5.5
    strike_position: 0.105
    stiffness: 0.001  # shorter strings are stiffer
    stiffness_stretch: 1.25
    decay_s: 2.3
    twin: {detune_cents: 1.4, level_db: -13, decay_factor: 4, count: 16}
    decay_stretch: 0.65
    treble_decay_s: 3.5
    resonance: {points: [[40, -30], [90, -10], [280, -2], [750, -5], [1500, 1], [3200, 4], [6000, 1], [12000, -9]]}
    unevenness_db: 4
    stereo_spread: 0.4
    mallet: {cutoff_hz: 9000, q: 0.6, key_tracking: 0.25, velocity_octaves: 3.6, velocity_sensing: 1}
    amp_envelope: {attack_s: 0, release_s: 0.22, stretch: 0.2}
  - engine: modal
    name: knock
    body: plate
    count: 24
    top_ratio: 36
    key_tracking: 0.1
    reference_hz: 120
    slope_db: -1.5
    decay_s: 0.16
    treble_decay_s: 0.08
    decay_stretch: 0
    volume_db: -14
    amp_envelope: {points: [[0, 1], [0.12, 1], [0.03, 0]], forced_release: false}
