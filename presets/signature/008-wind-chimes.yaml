name: Wind chimes
category: mallets
description: Metal tubes; each note rings with its own balance of overtones
volume_db: -5
layers:
  - engine: sub
    harmonics: [1, 0.6, 0.4, 0.2]
    overtones: {type: power, amount: 0.6, shape: 0.42}
    bandwidth_cents: 1.5
    start: random
    stages: 2
    volume_db: 3
    amp_envelope: {attack_s: 0.002, decay_s: 4, sustain: 0, release_s: 2.5, stretch: 0.3}
    filter: {type: lowpass_1pole, cutoff_hz: 3000, key_tracking: 0.8, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: 2, peak_octaves: 2, decay_s: 1.5, forced_release: false}
    pan_randomness: 0.6
effects:
  - {type: reverb, time_s: 3, mix: 0.28}
