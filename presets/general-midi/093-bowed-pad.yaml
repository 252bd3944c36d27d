name: Bowed pad
category: pad
description: Bowed glass, with a few pure partials that each waver on their own
volume_db: -9.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.16, release_s: 2}
    amp_lfo: {rate_hz: 2.3, depth: 0.15, start: random, rate_randomness_octaves: 0.6}  # no rim is quite round
    filter: {cutoff_hz: 2500, q: 0.6, key_tracking: 0.5, velocity_octaves: 1.5}
    voices:
      - harmonics: [1, 0.2]
  - engine: sub
    name: friction  # the bow keeps stirring the higher modes
    harmonics: [0.8, 0.7, 0.35, 0.25, 0.7, 0, 0, 0, 0.1, 0, 0, 0, 0, 0, 0.15]
    bandwidth_cents: 5
    bandwidth_envelope: {start_octaves: 3, attack_s: 0.3}  # it scrapes before it grips
    volume_db: -8
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.1, decay_s: 1.5, sustain: 0.7, release_s: 1.6}
    filter: {cutoff_hz: 3800, q: 0.6, velocity_octaves: 1.5}
