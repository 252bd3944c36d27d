name: Melodic tom
category: percussion
description: A row of concert toms, with one head each and a pitch that sags
controllers:
  mod_wheel: {pitch_cents: 500}  # a roto-tom's turn
volume_db: -3
layers:
  - engine: modal
    instant_onset: true
    key_tracking: 0.5
    reference_hz: 185
    # With no lower head the fundamental is strong, and the air spreads the overtones wider than in a bare membrane.
    modes: [[1, 0, 1], [1.84, -9, 0.6], [2.48, -13, 0.45], [2.72, -13, 0.2], [3.08, -17, 0.35], [3.45, -17, 0.2],
            [3.68, -20, 0.25], [4.2, -20, 0.15], [4.8, -22, 0.15], [5.5, -23, 0.1], [6.3, -25, 0.1], [7.4, -27, 0.08]]
    decay_s: 0.8
    decay_stretch: 0.3
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [0.8, 1], [0.3, 0]], stretch: 0.3, forced_release: false}
    pitch_envelope: {points: [[0, 380], [0.05, 170], [0.25, 0]], forced_release: false}
    mallet: {cutoff_hz: 3000, key_tracking: 0.5, velocity_octaves: 2}
  - engine: add
    instant_onset: true
    name: stick
    volume_db: 3
    velocity_sensing: 2.5
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.01, 0.3], [0.1, 0]], forced_release: false}
    filter: {cutoff_hz: 7000, key_tracking: 0.2, velocity_octaves: 2}
    voices: [{wave: pink_noise, filter: {type: highpass, cutoff_hz: 500}}]
