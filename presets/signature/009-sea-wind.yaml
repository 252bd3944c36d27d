name: Sea wind
category: effects
description: Gusts that whistle around the key's pitch
volume_db: -5
layers:
  - engine: sub
    harmonics: [1, 0.7, 0.4, 0.3]
    bandwidth_cents: 500
    stages: 1
    volume_db: -2
    amp_envelope: {attack_s: 0.9, release_s: 2}
    amp_lfo: {rate_hz: 0.21, depth: 0.6, start: random, depth_randomness: 0.5}
    pitch_lfo: {rate_hz: 0.13, depth_cents: 350, start: random, depth_randomness: 0.7}
    filter: {cutoff_hz: 3500, key_tracking: 0.5, velocity_octaves: 2}
effects:
  - {type: reverb, time_s: 3, mix: 0.25}
modulation:  # the wheel narrows the gusts to a whistle
  - {source: wheel, target: layers.0.bandwidth_cents, octaves: -3}
