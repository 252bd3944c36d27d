name: Pan flute
category: winds
description: Stopped cane pipes, hollow and breathy, each begun with a puff
volume_db: -7
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, decay_s: 0.5, sustain: 0.8, release_s: 0.16}
    pitch_envelope: {start_cents: -30, attack_s: 0.06}
    pitch_lfo: {rate_hz: 4.6, stretch: 0.06, fade_in_s: 0.6, depth_cents: 7, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 4.6, stretch: 0.06, fade_in_s: 0.6, depth: 0.28, depth_randomness: 0.5}
    filter: {cutoff_hz: 5200, q: 0.6, key_tracking: 0.3, velocity_octaves: 1.8}
    voices:
      - harmonics: [1, 0.025, 0.26, 0.02, 0.17, 0.02, 0.07, 0.01, 0.035]  # a stopped pipe has odd harmonics
        amp_envelope: {attack_s: 0.06, release_s: 0.6, stretch: 0.3}
      - wave: white_noise  # and so has the breath that rings in it
        volume_db: -6
        amp_envelope: {attack_s: 0.002, decay_s: 0.14, sustain: 0.12}
        filter: {type: comb_feedback, cutoff_hz: 440, q: 10, key_tracking: 1}
