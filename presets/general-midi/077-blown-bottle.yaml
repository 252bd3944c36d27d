name: Blown bottle
category: winds
description: Air across the neck of a bottle, a round hoot in a rush of breath
volume_db: -5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, decay_s: 0.4, sustain: 0.7, release_s: 0.26}
    pitch_lfo: {rate_hz: 5, depth_cents: 4, depth_randomness: 0.8, rate_randomness_octaves: 0.6}
    filter: {cutoff_hz: 6500, q: 0.6, key_tracking: 0.4, velocity_octaves: 2}
    voices:
      - harmonics: [1, 0.006, 0.03]  # the air in the neck bounces on that in the belly: one resonance, slow to build up
        amp_envelope: {attack_s: 0.07, release_s: 0.6, stretch: 0.4}
        amp_lfo: {shape: random, rate_hz: 6, depth: 0.25, smoothing_hz: 12}
        pitch_envelope: {start_cents: -45, attack_s: 0.07}
      - wave: white_noise  # turbulence in that resonance,
        volume_db: -12
        filter: {type: bandpass, cutoff_hz: 440, q: 9, key_tracking: 1}
      - wave: white_noise  # in the belly's first standing wave, far above it,
        volume_db: -20
        filter: {type: bandpass, cutoff_hz: 2650, q: 25, key_tracking: 1}
      - wave: white_noise  # and at the rim
        volume_db: -17
        amp_envelope: {attack_s: 0.002, decay_s: 0.15, sustain: 0.35}
        filter: {type: bandpass, cutoff_hz: 2800, q: 0.6}
