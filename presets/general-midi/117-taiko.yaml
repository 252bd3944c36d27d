name: Taiko
category: percussion
description: Two thick hides on a hollowed trunk, hit with a club
controllers:
  mod_wheel: {pitch_cents: 400}  # leaning on the head
volume_db: -1.5
layers:
  - engine: modal
    instant_onset: true
    key_tracking: 0.5
    reference_hz: 105
    body: membrane
    count: 32
    slope_db: -7
    unevenness_db: 4
    decay_s: 1.2
    decay_stretch: 0.3
    treble_decay_s: 0.012  # hide is so heavy that only the lowest modes last
    twin: {detune_cents: 130, level_db: -8, decay_factor: 1.4}  # the far head
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [1.5, 1], [0.7, 0]], stretch: 0.3, forced_release: false}
    pitch_envelope: {points: [[0, 350], [0.04, 120], [0.2, 0]], forced_release: false}
    mallet: {cutoff_hz: 1600, q: 0.5, velocity_octaves: 2}
  - engine: add
    instant_onset: true
    name: club
    volume_db: 2
    velocity_sensing: 2.5
    amp_envelope: {points: [[0, 0], [0.002, 1], [0.02, 0.3], [0.3, 0]], forced_release: false}
    filter: {cutoff_hz: 2200, q: 0.8, key_tracking: 0.3, velocity_octaves: 2}
    voices: [{wave: pink_noise, filter: {type: highpass, cutoff_hz: 120}}]
