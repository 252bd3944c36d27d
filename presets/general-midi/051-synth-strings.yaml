name: Synth strings
category: strings
description: A string machine of the seventies, with saws in octaves through swept delay lines
volume_db: 2
layers:
  - engine: add
    amp_envelope: {attack_s: 0.1, release_s: 1.2}
    filter: {cutoff_hz: 7000, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.5}
    voices:
      - {wave: saw, harmonics: [1, 0.35]}  # the 8' and 4' stops come from one divider, so they never beat
effects:  # all its movement is here: one slow sweep and one fast
  - {type: chorus, rate_hz: 0.63, delay_ms: 5, depth_ms: 3.5, stereo_phase: 0.33, mix: 0.45}
  - {type: chorus, rate_hz: 6.1, delay_ms: 7, depth_ms: 0.4, stereo_phase: 0.33, mix: 0.4}
