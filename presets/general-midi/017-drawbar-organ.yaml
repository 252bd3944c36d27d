name: Drawbar organ
category: organ
description: Five drawbars, percussion on the third harmonic, and a turning speaker
volume_db: 2
layers:
  - engine: add
    velocity_sensing: 0.6
    volume_db: -2
    amp_envelope: {attack_s: 0.004, release_s: 0.04}
    amp_lfo: {rate_hz: 6.2, depth: 0.15, start: free}
    filter: {cutoff_hz: 2600, key_tracking: 0.8}
    voices:
      - harmonics: [0.55, 1, 0.45, 0.6, 0, 0.3, 0, 0.25]  # from the 16' drawbar, an octave below the key
        transpose_semitones: -12
      - harmonics: [0, 0, 1]
        volume_db: -6
        amp_envelope: {attack_s: 0, decay_s: 0.45, sustain: 0}
effects:
  - {type: distortion, shaper: {drive: 0.4}, output_db: -6, mix: 0.4}
  - {type: chorus, rate_hz: 6.2, delay_ms: 3, depth_ms: 0.35, mix: 0.35, gain_db: 2}
  - {type: reverb, time_s: 1.2, mix: 0.12}
