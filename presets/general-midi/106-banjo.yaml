name: Banjo
category: plucked
description: Metal picks on light strings over a tight drumhead, loud and soon gone
volume_db: -7
layers:
  - engine: pluck
    decay_s: 2.4
    decay_stretch: 0.4
    brightness: 0.8
    hardness_hz: 10000
    velocity_octaves: 2.2
    pick_position: 0.09
    variation: 0.3
    stiffness: 0.00002
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.2, sustain: 0.5, release_s: 0.4}
    pitch_envelope: {start_cents: 8, attack_s: 0.06}
    filter: {cutoff_hz: 8000}
  - engine: modal  # the head, with a round membrane's ratios
    volume_db: -13
    velocity_sensing: 2
    key_tracking: 0
    bend_scale: 0
    reference_hz: 290
    modes: [[1, 0, 1], [1.59, -1, 1.2], [2.14, -2, 1], [2.3, -1, 0.6], [2.92, -3, 0.8], [3.6, -3, 0.5], [4.9, -5, 0.5]]
    decay_s: 0.1
    decay_stretch: 0
    amp_envelope: {points: [[0, 1], [0.2, 0]], curve: linear}
effects:
  - type: eq  # nothing below the head's lowest mode; then the honk of the head, and the bridge's hill
    bands:
      - {type: low_shelf, frequency_hz: 260, gain_db: -10}
      - {type: peak, frequency_hz: 850, gain_db: 6, q: 1.1}
      - {type: peak, frequency_hz: 1600, gain_db: -7, q: 2.5}
      - {type: peak, frequency_hz: 3200, gain_db: 7, q: 1.5}
