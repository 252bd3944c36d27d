name: Slap bass
category: bass
description: The thumb's knuckle knocks the string against the last fret
volume_db: -5
layers:
  - engine: pluck
    decay_s: 7
    decay_stretch: 0.35
    brightness: 0.76
    hardness_hz: 6000
    velocity_octaves: 3.5
    pick_position: 0.28
    pickup_position: 0.13
    variation: 0.15
    stiffness: 0.00012
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.25, sustain: 0.65, release_s: 0.06}
    filter: {cutoff_hz: 7000, q: 1.3}
  - engine: pluck  # metal on metal, for the first few periods
    excitation: noise
    volume_db: -6
    velocity_sensing: 3
    decay_s: 0.16
    brightness: 0.6
    hardness_hz: 3500
    velocity_octaves: 1
    pick_position: 0.02
    amp_envelope: {points: [[0, 1], [0.25, 0]], curve: linear}
    filter: {cutoff_hz: 8000}
effects:
  - type: eq  # the slapper's smile: bass and treble up, middle down
    bands:
      - {type: low_shelf, frequency_hz: 110, gain_db: 5}
      - {type: peak, frequency_hz: 500, gain_db: -4, q: 0.8}
      - {type: peak, frequency_hz: 2500, gain_db: 5, q: 0.8}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1.2}  # evens out that boost over the neck
