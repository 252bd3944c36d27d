name: Shamisen
category: plucked
description: A heavy plectrum hits silk string and skin at once, and the string buzzes at the nut
volume_db: -1
layers:
  - engine: pluck
    decay_s: 2.8
    decay_stretch: 0.45
    brightness: 0.7
    hardness_hz: 9000
    pick_position: 0.3
    variation: 0.25
    buzz: 0.8  # the sawari
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.1, sustain: 0.3, release_s: 0.12}
    pitch_envelope: {start_cents: 12, attack_s: 0.04}  # slack silk starts sharp
    filter: {cutoff_hz: 7000}
  - engine: pluck  # the slap on the skin
    drum: 1
    volume_db: -2
    velocity_sensing: 2.7
    key_tracking: 0
    decay_s: 0.07
    brightness: 0.5
    amp_envelope: {points: [[0, 1], [0.12, 0]], curve: linear}
    filter: {cutoff_hz: 1600, q: 1.5}
effects:
  - type: eq  # so small a skin radiates next to nothing below its lowest mode
    bands:
      - {type: low_shelf, frequency_hz: 400, gain_db: -12}
      - {type: peak, frequency_hz: 680, gain_db: 6, q: 1.6}
      - {type: high_shelf, frequency_hz: 2000, gain_db: 4}
modulation:  # only the lowest string lies on the sawari
  - {source: key, target: layers.0.buzz, octaves: -0.8}
  - {source: key, target: layers.0.volume_db, amount: -1}
