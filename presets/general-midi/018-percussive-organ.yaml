name: Percussive organ
category: organ
description: A jazz registration, with a ping on the third harmonic and scanner chorus
volume_db: -9.5
layers:
  - engine: add
    resonance: {points: [[30, -12], [250, 0]]}  # the bass is tapered, so that chords stay clear
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.003, release_s: 0.11}
    pitch_lfo: {rate_hz: 6.9}
    filter: {cutoff_hz: 4800, q: 0.6, key_tracking: 0.5, velocity_octaves: 2}
    voices:
      - harmonics: [0.7, 1, 0.5, 0.9, 0, 0.9]  # from the 16' drawbar up
        harmonic_phases: [0.3, 0.5, 0.1, 0.6]  # scattered for a low peak, but the last in step with the ping
        transpose_semitones: -12
      - harmonics: [0, 0, 1]  # the percussion: a capacitor's charge, spent on the 2 2/3' wheel
        volume_db: 2
        velocity_sensing: 0.5
        amp_envelope: {attack_s: 0, decay_s: 1.4, sustain: 0}
      - wave: white_noise  # key click
        volume_db: -5
        amp_envelope: {attack_s: 0, decay_s: 0.025, sustain: 0}
effects:  # a delay line scanned 6.9 times a second, mixed with the plain sound
  - {type: chorus, rate_hz: 6.9, shape: triangle, delay_ms: 0.1, depth_ms: 0.7, stereo_phase: 0.15, mix: 0.35}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 0.7}
