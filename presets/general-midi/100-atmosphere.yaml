name: Atmosphere
category: texture
description: A nylon string whose ring dissolves into a soft pad
volume_db: -7
layers:
  - engine: pluck
    decay_s: 3.5
    decay_stretch: 0.3
    brightness: 0.6
    hardness_hz: 6500
    pick_position: 0.16
    filter: {cutoff_hz: 9000, q: 0.6, velocity_octaves: 1}
    velocity_sensing: 2
    amp_envelope: {release_s: 1.2}
  - engine: pad
    name: mist  # it rises as the string falls
    wave: saw
    bandwidth_cents: 24
    volume_db: -5
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.35, decay_s: 4, sustain: 0.2, release_s: 1.8}
    filter: {cutoff_hz: 2600, q: 0.7, key_tracking: 0.7, velocity_octaves: 1.2}
    filter_envelope: {sustain_octaves: -0.8, decay_s: 3, end_octaves: -1.3, release_s: 1.8}
