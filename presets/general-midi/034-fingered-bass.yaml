name: Fingered bass
category: bass
description: An electric bass with round-wound strings, played with two fingers over the pickup
volume_db: -9
layers:
  - engine: pluck
    decay_s: 7.5
    decay_stretch: 0.35
    brightness: 0.56
    hardness_hz: 1500  # a fingertip is wide and soft
    velocity_octaves: 2.8
    pick_position: 0.21
    pickup_position: 0.16
    variation: 0.2
    stiffness: 0.00012
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.4, sustain: 0.8, release_s: 0.08}
    filter: {cutoff_hz: 2400, q: 1.3}
effects:
  - {type: eq, bands: [{type: low_shelf, frequency_hz: 110, gain_db: 5}]}  # the amplifier
modulation:  # the pickup stays where it is while frets shorten the string
  - {source: key, target: layers.0.pickup_position, octaves: 0.1}
