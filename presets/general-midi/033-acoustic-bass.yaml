name: Acoustic bass
category: bass
description: A double bass, pulled with the side of a finger at the end of the fingerboard
volume_db: -8.5
layers:
  - engine: pluck
    decay_s: 3.4
    decay_stretch: 0.3
    brightness: 0.3
    hardness_hz: 800
    velocity_octaves: 2.5
    pick_position: 0.27
    variation: 0.25
    stiffness: 0.0001
    buzz: 0.05  # the growl of string on ebony
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.5, sustain: 0.6, release_s: 0.14}
    pitch_envelope: {start_cents: 12, attack_s: 0.09}
    filter: {cutoff_hz: 1800}
  - engine: modal  # the thump of the body
    volume_db: -12
    velocity_sensing: 2
    key_tracking: 0
    bend_scale: 0
    reference_hz: 62
    modes: [[1, 0, 1.3], [1.7, 0, 1], [2.6, -4, 0.7], [4.3, -8, 0.5], [6.6, -10, 0.4], [12, -16, 0.2], [35, -22, 0.1]]
    decay_s: 0.16
    decay_stretch: 0
    amp_envelope: {points: [[0, 1], [0.3, 0]], curve: linear}
effects:
  - type: eq  # even this body is too small for its lowest fundamentals
    bands:
      - {type: highpass, frequency_hz: 46, q: 1}
      - {type: peak, frequency_hz: 105, gain_db: 3, q: 1.5}
      - {type: peak, frequency_hz: 750, gain_db: 2, q: 1.5}
