name: Blown bottle
category: winds
description: Air across the neck of a bottle
layers:
  - engine: sub
    harmonics: [1, 0, 0.14, 0, 0.05]
    bandwidth_cents: 14
    bandwidth_factors: [1, 1, 8, 1, 16]
    bandwidth_envelope: {start_octaves: 4, attack_s: 0.14}
    stages: 1
    amp_envelope: {attack_s: 0.04, decay_s: 0.4, sustain: 0.75, release_s: 0.25}
    pitch_envelope: {start_cents: -50, attack_s: 0.08}
    filter: {cutoff_hz: 2400, key_tracking: 1}
effects:
  - {type: reverb, time_s: 1.8, mix: 0.2}
