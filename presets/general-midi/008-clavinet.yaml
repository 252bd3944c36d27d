name: Clavinet
category: keys
description: A rubber tip slams the string onto an anvil, and yarn stops it dead
volume_db: -9.5
layers:
  - engine: pluck
    decay_s: 5.5
    decay_stretch: 0.4
    brightness: 0.88
    hardness_hz: 7000
    velocity_octaves: 3
    pick_position: 0  # the anvil is the string's end, so no harmonic is missed
    pickup_position: 0.09  # close to the bridge: thin and nasal
    stiffness: 0.00004
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.15, sustain: 0.7, release_s: 0.04}
    pitch_envelope: {end_cents: -150, release_s: 0.04}  # off the anvil, the string is longer
    filter: {cutoff_hz: 5000, q: 1.6}
effects:
  - type: eq  # its preamplifier
    bands:
      - {type: highpass, frequency_hz: 90}
      - {type: peak, frequency_hz: 800, gain_db: 5, q: 1.2}
modulation:  # the pickup stays where it is while the strings get shorter
  - {source: key, target: layers.0.pickup_position, octaves: 0.45}
