name: Ice rain
category: texture
description: A glassy tone, with drops that patter on its harmonics
volume_db: -8.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.003, decay_s: 3.5, sustain: 0.15, release_s: 1.3}
    filter: {cutoff_hz: 6500, q: 0.6, velocity_octaves: 1.8}
    voices:
      - wave: pulse  # nearly square, so it leaves room at the even harmonics
        shape: 0.44
        filter: {cutoff_hz: 1700, q: 0.6, key_tracking: 0.4}
        filter_envelope: {start_octaves: 1.5, peak_octaves: 1.5, decay_s: 0.3}
      # Each cycle of a decaying LFO is a drop. Their rates stray, so the pattern never repeats.
      - harmonics: [0, 0, 0, 1, 0, 0, 0, 0.6]
        pan: -0.7
        volume_db: -3
        amp_lfo: {shape: fast_decay, rate_hz: 7, depth: 1, rate_randomness_octaves: 1.3, smoothing_hz: 150}
      - harmonics: [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0.6]
        pan: 0.7
        volume_db: -5
        amp_lfo: {shape: fast_decay, rate_hz: 9, depth: 1, phase: 0.5, rate_randomness_octaves: 1.3, smoothing_hz: 150}
