name: Koto
category: plucked
description: Ivory picks on long, tight strings over a hollow plank of paulownia
volume_db: -8.5
layers:
  - engine: pluck
    decay_s: 2.8
    decay_stretch: 0.55
    brightness: 0.7
    hardness_hz: 9000
    velocity_octaves: 2.4
    pick_position: 0.075  # a few centimetres from the end
    variation: 0.3
    stiffness: 0.00005
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.3, sustain: 0.5, release_s: 1}  # the strings are seldom damped
    pitch_envelope: {start_cents: 10, attack_s: 0.08}
    filter: {cutoff_hz: 7000}
  - engine: modal  # the plank
    volume_db: -15
    velocity_sensing: 2
    key_tracking: 0
    bend_scale: 0
    reference_hz: 160
    modes: [[1, -3, 1], [1.6, 0, 1], [2.7, 0, 0.7], [4.4, -3, 0.5], [7.5, -4, 0.3], [13, -6, 0.15]]
    decay_s: 0.13
    decay_stretch: 0
    amp_envelope: {points: [[0, 1], [0.2, 0]], curve: linear}
effects:
  - type: eq  # its strong, widely spaced modes
    bands:
      - {type: peak, frequency_hz: 430, gain_db: 4, q: 1.3}
      - {type: peak, frequency_hz: 850, gain_db: 5, q: 4}
      - {type: peak, frequency_hz: 1150, gain_db: -8, q: 4}
      - {type: peak, frequency_hz: 1550, gain_db: 6, q: 4}
      - {type: peak, frequency_hz: 2900, gain_db: 6, q: 2.5}
