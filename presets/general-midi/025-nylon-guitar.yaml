name: Nylon guitar
category: plucked
description: A classical guitar, plucked with flesh and a little nail over the sound hole
volume_db: -7.5
layers:
  - engine: pluck
    decay_s: 4
    decay_stretch: 0.5
    brightness: 0.64  # nylon soon loses its treble
    hardness_hz: 7500
    velocity_octaves: 3.6
    pick_position: 0.19
    variation: 0.3
    stiffness: 0.00002
    velocity_sensing: 2
    # What swings against the top is soon radiated; what swings along it rings on.
    amp_envelope: {decay_s: 0.7, sustain: 0.6, release_s: 0.25}
    filter: {cutoff_hz: 9000}
  - engine: modal  # the box, knocked by the string's release
    volume_db: -14
    velocity_sensing: 2
    key_tracking: 0
    bend_scale: 0
    reference_hz: 98
    modes: [[1, 0, 1.5], [1.97, 0, 1], [2.5, -7, 0.8], [4.1, -7, 0.6], [5.7, -11, 0.5], [8.3, -15, 0.4]]
    decay_s: 0.2
    decay_stretch: 0
    amp_envelope: {points: [[0, 1], [0.4, 0]], curve: linear}
effects:
  - type: eq  # the same box: its air, then the peaks and dips of its top, which colour each note differently
    bands:
      - {type: highpass, frequency_hz: 85, q: 1.3}
      - {type: peak, frequency_hz: 200, gain_db: 4, q: 2.5}
      - {type: peak, frequency_hz: 410, gain_db: 4, q: 5}
      - {type: peak, frequency_hz: 680, gain_db: -6, q: 3}
      - {type: peak, frequency_hz: 1020, gain_db: 4, q: 5}
      - {type: peak, frequency_hz: 1600, gain_db: -5, q: 3}
      - {type: high_shelf, frequency_hz: 2400, gain_db: 4}
modulation:  # the hand stays where it is while frets shorten the string
  - {source: key, target: layers.0.pick_position, octaves: 0.2}
