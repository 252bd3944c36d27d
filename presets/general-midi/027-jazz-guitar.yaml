name: Jazz guitar
category: plucked
description: An archtop with flat-wound strings, on its neck pickup with the tone rolled off
volume_db: -7
layers:
  - engine: pluck
    decay_s: 5
    decay_stretch: 0.35
    brightness: 0.63
    hardness_hz: 3500
    velocity_octaves: 3
    pick_position: 0.14
    pickup_position: 0.24  # at the end of the neck
    variation: 0.25
    stiffness: 0.00004
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.25, sustain: 0.7, release_s: 0.07}  # a floating bridge takes the attack quickly
    filter: {cutoff_hz: 2200, q: 1.1}
effects:
  - type: eq
    bands:
      - {type: highpass, frequency_hz: 65}
      - {type: peak, frequency_hz: 240, gain_db: 3, q: 1}
modulation:  # the pickup stays where it is while frets shorten the string
  - {source: key, target: layers.0.pickup_position, octaves: 0.15}
