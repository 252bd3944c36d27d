name: Muted guitar
category: plucked
description: An electric guitar with the heel of the hand resting on its strings
volume_db: -6
layers:
  - engine: pluck
    velocity_sensing: 1.9
    decay_s: 0.5
    decay_stretch: 0.35
    brightness: 0.3  # the hand takes the treble within a few periods
    hardness_hz: 5000
    velocity_octaves: 3
    pick_position: 0.14
    pickup_position: 0.21
    variation: 0.4
    amp_envelope: {release_s: 0.06}
    filter: {cutoff_hz: 3600, q: 1.5}
effects:
  - type: eq  # the thump of a closed cabinet
    bands:
      - {type: highpass, frequency_hz: 80, q: 1.2}
      - {type: peak, frequency_hz: 170, gain_db: 4, q: 1}
modulation:
  - {source: velocity, target: layers.0.brightness, amount: 0.12}  # a harder stroke gets more past the hand
  - {source: key, target: layers.0.volume_db, amount: 1}  # low notes last longer, and so seem louder
