name: Polysynth pad
category: pad
description: An analogue polysynth, quick enough for stabs, with a moving pulse width and a chorus
volume_db: -6.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, decay_s: 0.6, sustain: 0.7, release_s: 1}
    filter: {cutoff_hz: 1900, q: 0.9, key_tracking: 0.55, velocity_octaves: 1.5}
    filter_envelope: {attack_s: 0.03, peak_octaves: 1.3, decay_s: 0.5, end_octaves: -1, release_s: 1}
    voices:
      - {wave: saw, pan: -0.2}
      # Two saws subtracted are a pulse. One is slightly slow, so the pulse's width keeps moving.
      - {wave: saw, inverted: true, phase: 0.5, detune_cents: -8, pan: 0.5, volume_db: -7}
      - {wave: saw, transpose_semitones: 12, detune_cents: 6, pan: 0.2, volume_db: -14}
effects:
  - {type: chorus, rate_hz: 0.5, delay_ms: 4, depth_ms: 3, shape: triangle, stereo_phase: 0.5, mix: 0.25}
