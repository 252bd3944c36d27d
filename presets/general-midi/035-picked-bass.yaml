name: Picked bass
category: bass
description: An electric bass, driven with a plectrum near the bridge
volume_db: -3.5
layers:
  - engine: pluck
    decay_s: 7
    decay_stretch: 0.35
    brightness: 0.68
    hardness_hz: 6000
    velocity_octaves: 3.2
    pick_position: 0.11
    pickup_position: 0.16
    variation: 0.25
    stiffness: 0.0001
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.2, sustain: 0.7, release_s: 0.06}
    filter: {cutoff_hz: 3400, q: 1.6}
effects:
  - type: eq  # so near the bridge there is little fundamental, and the amplifier makes up for that
    bands:
      - {type: low_shelf, frequency_hz: 130, gain_db: 7}
      - {type: peak, frequency_hz: 350, gain_db: -2, q: 1}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1.8}  # evens out that boost over the neck
