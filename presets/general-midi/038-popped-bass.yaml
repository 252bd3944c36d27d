name: Popped bass
category: bass
description: A finger hooks the string away and lets it snap back onto the frets
volume_db: -7
layers:
  - engine: pluck
    decay_s: 6
    decay_stretch: 0.35
    brightness: 0.82
    hardness_hz: 12000
    velocity_octaves: 3
    pick_position: 0.08  # the frets cut the wave short, as a pluck near the end would
    pickup_position: 0.21
    variation: 0.25
    stiffness: 0.00006
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.15, sustain: 0.55, release_s: 0.05}
    pitch_envelope: {start_cents: 25, attack_s: 0.06}  # pulled so far, it starts sharp
    filter: {cutoff_hz: 7500, q: 1.4}
envelopes:
  - {name: rattle, attack_s: 0, decay_s: 0.5, sustain: 0}
effects:
  - type: eq
    bands:
      - {type: low_shelf, frequency_hz: 150, gain_db: 6}
      - {type: peak, frequency_hz: 600, gain_db: -5, q: 0.9}
      - {type: peak, frequency_hz: 3000, gain_db: 9, q: 0.6}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1}  # evens out the bass boost over the neck
  - {source: rattle, target: layers.0.buzz, amount: 1}
