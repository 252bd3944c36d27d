name: Percussive organ
category: organ
description: The jazz organist's first three drawbars, with a ping on the third harmonic and scanner chorus
volume_db: 0
layers:
  - engine: add
    amp_envelope: {attack_s: 0.003, release_s: 0.11}
    pitch_lfo: {rate_hz: 6.9}
    filter: {cutoff_hz: 4200, q: 0.6, key_tracking: 0.5, velocity_octaves: 2}
    voices:
      - {harmonics: [0.8, 1, 0.6, 0.7, 0, 0.45], transpose_semitones: -12, start_randomness: 0.5}
      - harmonics: [0, 0.4, 1]  # the percussion: a capacitor's charge, spent on the 2 2/3' wheel
        volume_db: 4
        velocity_sensing: 0.5
        amp_envelope: {attack_s: 0, decay_s: 1.1, sustain: 0}
      - wave: white_noise  # key click
        volume_db: -5
        amp_envelope: {attack_s: 0, decay_s: 0.025, sustain: 0}
effects:  # a delay line scanned 6.9 times a second, mixed with the plain sound
  - {type: chorus, rate_hz: 6.9, shape: triangle, delay_ms: 0.1, depth_ms: 0.7, stereo_phase: 0.15, mix: 0.35}
