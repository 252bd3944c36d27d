name: Clean guitar
category: plucked
description: A solid body with a single-coil pickup, into a clean amplifier
volume_db: -7.5
layers:
  - engine: pluck
    decay_s: 7.5  # a plank takes little from its strings
    decay_stretch: 0.4
    brightness: 0.85
    hardness_hz: 10000
    velocity_octaves: 3.2
    pick_position: 0.12
    pickup_position: 0.19
    variation: 0.3
    stiffness: 0.00003
    velocity_sensing: 1.75
    amp_envelope: {decay_s: 0.5, sustain: 0.75, release_s: 0.12}
    pitch_envelope: {attack_s: 0.2}
    filter: {cutoff_hz: 3700, q: 2.2}  # the coil resonates with its cable
effects:
  - type: eq  # the amplifier's scooped middle, and its loudspeaker
    bands:
      - {type: highpass, frequency_hz: 75, q: 1}
      - {type: peak, frequency_hz: 550, gain_db: -5, q: 0.7}
      - {type: peak, frequency_hz: 2400, gain_db: 4, q: 1.2}
      - {type: lowpass, frequency_hz: 6500}
modulation:
  - {source: key, target: layers.0.volume_db, amount: -0.8}  # thin strings move the pickup less
  - {source: key, target: layers.0.pickup_position, octaves: 0.25}  # frets shorten the string over the pickup
  - {source: velocity, target: layers.0.pitch_envelope.start_cents, amount: 7}  # a wide swing stretches it
