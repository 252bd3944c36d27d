name: Contrabass
category: strings
description: A bowed double bass, whose strings growl as they start
volume_db: -7
layers:
  - engine: add
    resonance:  # air at 65 Hz and wood at 110 Hz; the low E is heard by its second harmonic
      points: [[40, -23], [65, -3], [85, -1], [115, -2], [165, 3], [220, -4], [400, 3], [560, -3], [850, 2],
               [1300, -2], [2200, -5], [4000, -18], [8000, -32]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.06, decay_s: 0.5, sustain: 0.88, release_s: 0.2, stretch: 0.1}
    pitch_envelope: {start_cents: 12, attack_s: 0.1}  # the bow's first pull stretches the string
    amp_lfo: {shape: random, rate_hz: 1.2, depth: 0.18, smoothing_hz: 2}
    pitch_lfo: {rate_hz: 4.9, depth_cents: 9, delay_s: 0.1, fade_in_s: 0.35, depth_randomness: 0.4,
                rate_randomness_octaves: 0.2}
    filter: {cutoff_hz: 8000, q: 0.6, key_tracking: 0.7, velocity_octaves: 2}
    filter_envelope: {start_octaves: 0.7, peak_octaves: 0.7, decay_s: 0.2}
    voices:
      - wave: saw
        level_randomness: 0.25
        amp_lfo: {shape: random, rate_hz: 14, depth: 0.12, smoothing_hz: 25}  # sticky rosin grips unevenly
      - wave: pink_noise
        volume_db: -12
        amp_envelope: {attack_s: 0, decay_s: 0.3, sustain: 0.15, release_s: 0.1}
        filter: {type: bandpass, cutoff_hz: 750, q: 0.8}
