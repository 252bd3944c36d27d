name: Pizzicato strings
category: strings
description: A section plucking with fingertips, never quite together or in tune
volume_db: -10
layers:
  - &desk
    engine: pluck
    decay_s: 0.9  # a bridge made for the bow drains the string quickly
    decay_stretch: 0.4
    brightness: 0.35
    hardness_hz: 1700
    velocity_octaves: 1.8
    pick_position: 0.32
    variation: 0.5
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, release_s: 0.4}
    filter: {cutoff_hz: 5000}
  - <<: *desk
    volume_db: -3
    detune_cents: 8
    pick_position: 0.24
    pan: -0.7
    amp_envelope: {points: [[0, 0], [0.011, 0], [0.004, 1], [0.4, 0]], sustain_point: 2}  # a little late
  - <<: *desk
    volume_db: -3
    detune_cents: -8
    pick_position: 0.4
    pan: 0.7
    amp_envelope: {points: [[0, 0], [0.024, 0], [0.004, 1], [0.4, 0]], sustain_point: 2}
effects:
  - type: eq  # air, wood and the bridge's hill
    bands:
      - {type: peak, frequency_hz: 280, gain_db: 3, q: 2}
      - {type: peak, frequency_hz: 500, gain_db: 4, q: 2}
      - {type: peak, frequency_hz: 2400, gain_db: 5, q: 1}
modulation:  # cellos and basses are darker than violins, whose short notes need more level
  - {source: key, target: layers.0.volume_db, amount: 1.5}
  - {source: key, target: layers.0.hardness_hz, octaves: 0.4}
  - {source: key, target: layers.1.hardness_hz, octaves: 0.4}
  - {source: key, target: layers.2.hardness_hz, octaves: 0.4}
