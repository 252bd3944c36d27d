name: Chiff lead
category: lead
description: A round, flute-like tone that starts with a spit of air
volume_db: -8.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.004, decay_s: 0.25, sustain: 0.9, release_s: 0.2}
    pitch_lfo: {rate_hz: 5.4, depth_cents: 6, delay_s: 0.3, fade_in_s: 0.4}
    filter: {cutoff_hz: 2200, q: 0.6, key_tracking: 0.55, velocity_octaves: 1.4}
    filter_envelope: {start_octaves: 2, peak_octaves: 2, decay_s: 0.12}
    voices:
      - harmonics: [1, 0.32, 0.14, 0.08, 0.06, 0.03, 0.025, 0.015, 0.01, 0.01]
        amp_envelope: {attack_s: 0.014, release_s: 1}
      - harmonics: [0, 0.6, 1]  # a pipe overblows for a moment before it finds its fundamental
        volume_db: -4
        amp_envelope: {attack_s: 0.002, decay_s: 0.14, sustain: 0}
      - wave: white_noise  # the jet, before it locks to the pipe
        volume_db: 1
        amp_envelope: {attack_s: 0.002, decay_s: 0.16, sustain: 0}
        filter: {type: bandpass, cutoff_hz: 2200, q: 1.5, key_tracking: 0.5}
