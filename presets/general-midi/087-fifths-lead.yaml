name: Fifths lead
category: lead
description: Two saws a fifth apart, so that each key plays a power chord
volume_db: -13.5  # below the common level: two notes to a key fill a mix quickly
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.006, decay_s: 0.4, sustain: 0.85, release_s: 0.12}
    filter: {cutoff_hz: 4200, q: 0.8, key_tracking: 0.15, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: 0.8, peak_octaves: 0.8, decay_s: 0.35}
    voices:
      - {wave: saw, pan: -0.2}
      # A tempered fifth is 2 cents short of pure, so the harmonics that they share beat slowly.
      - {wave: saw, transpose_semitones: 7, pan: 0.25, volume_db: -2}
