name: Steel guitar
category: plucked
description: A big flat-top with bronze strings, played with a plectrum
volume_db: -7
layers:
  - engine: pluck
    decay_s: 5.5
    decay_stretch: 0.4
    brightness: 0.85
    hardness_hz: 14000
    velocity_octaves: 3.4
    pick_position: 0.135
    variation: 0.35
    stiffness: 0.00003
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.6, sustain: 0.6, release_s: 0.3}  # a quick first fall, then the aftersound
    pitch_envelope: {attack_s: 0.15}
    filter: {cutoff_hz: 11000}
  - engine: modal  # the box, knocked by the string's release, and the tick of the plectrum
    volume_db: -14
    velocity_sensing: 2
    key_tracking: 0
    bend_scale: 0
    reference_hz: 102
    modes: [[1, 0, 1.5], [1.85, 0, 1], [3.7, -5, 0.7], [5.3, -9, 0.5], [9.1, -11, 0.3], [27, -8, 0.1], [43, -8, 0.08]]
    decay_s: 0.18
    decay_stretch: 0
    amp_envelope: {points: [[0, 1], [0.35, 0]], curve: linear}
effects:
  - type: eq  # air and top, a scooped and uneven middle, and the sheen of spruce
    bands:
      - {type: highpass, frequency_hz: 88, q: 1.3}
      - {type: peak, frequency_hz: 190, gain_db: 3, q: 2.5}
      - {type: peak, frequency_hz: 380, gain_db: 4, q: 5}
      - {type: peak, frequency_hz: 620, gain_db: -6, q: 4}
      - {type: peak, frequency_hz: 1450, gain_db: -7, q: 2}
      - {type: peak, frequency_hz: 2700, gain_db: 3, q: 4}
      - {type: high_shelf, frequency_hz: 2400, gain_db: 6}
modulation:
  - {source: key, target: layers.0.pick_position, octaves: 0.2}  # frets shorten the string under the hand
  - {source: velocity, target: layers.0.pitch_envelope.start_cents, amount: 7}  # a wide swing stretches it
