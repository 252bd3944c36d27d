name: Pan flute
category: winds
description: Stopped cane pipes, hollow and breathy, each begun with a puff
volume_db: 0.5
layers:
  - engine: add
    amp_envelope: {attack_s: 0.06, decay_s: 0.5, sustain: 0.8, release_s: 0.16, stretch: 0.3}
    pitch_envelope: {start_cents: -30, attack_s: 0.06}
    pitch_lfo: {rate_hz: 4.8, depth_cents: 6, delay_s: 0.3, fade_in_s: 0.5, depth_randomness: 0.4, rate_randomness_octaves: 0.2}
    amp_lfo: {shape: random, rate_hz: 7, depth: 0.12, smoothing_hz: 15}
    filter: &jet {cutoff_hz: 5200, q: 0.6, key_tracking: 0.5, velocity_octaves: 1.8}
    voices:
      - {harmonics: [1, 0.025, 0.26, 0.02, 0.14, 0.015, 0.055, 0.008, 0.025]}  # a stopped pipe has odd harmonics
      - {wave: white_noise, volume_db: -29, filter: {type: bandpass, cutoff_hz: 3200, q: 0.7}}
  - engine: sub
    name: puff  # noise in the same resonances, wide at first
    harmonics: [0.6, 0, 1, 0, 0.8, 0, 0.5]
    bandwidth_cents: 35
    bandwidth_envelope: {start_octaves: 2, attack_s: 0.08}
    stages: 1
    stereo: false
    volume_db: -7
    amp_envelope: {attack_s: 0.008, decay_s: 0.16, sustain: 0.16, release_s: 0.14}
    filter: *jet
modulation:
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.2}
