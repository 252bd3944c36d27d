name: Harp
category: plucked
description: Gut strings plucked near their middle and left to ring
volume_db: -9.5
layers:
  - engine: pluck
    decay_s: 3.8
    decay_stretch: 0.7  # the bass rings ten times as long as the top
    brightness: 0.52
    hardness_hz: 2000
    velocity_octaves: 2
    pick_position: 0.42  # weak even harmonics: hollow and round
    variation: 0.2
    stiffness: 0.00003
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, decay_s: 0.5, sustain: 0.65, release_s: 2.2, stretch: 0.3}  # no dampers
    filter: {cutoff_hz: 6000}
  - engine: modal  # the soundboard, let go by the string
    volume_db: -19
    velocity_sensing: 2
    key_tracking: 0
    bend_scale: 0
    reference_hz: 135
    modes: [[1, 0, 1], [1.25, 0, 1], [1.7, -2, 0.8], [2.4, -5, 0.7], [3.5, -8, 0.5]]
    decay_s: 0.22
    decay_stretch: 0
    amp_envelope: {points: [[0, 1], [0.3, 0]], curve: linear}
effects:
  - type: eq
    bands:
      - {type: low_shelf, frequency_hz: 90, gain_db: -5}
      - {type: peak, frequency_hz: 260, gain_db: 3, q: 0.8}
modulation:
  - {source: key, target: layers.0.hardness_hz, octaves: 0.4}
  - {source: key, target: layers.0.pan, amount: 0.15}
