name: Square lead
category: lead
description: The hollow tone of odd harmonics, plain and quick as in an arcade game
volume_db: -9
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.003, decay_s: 0.2, sustain: 0.88, release_s: 0.13}
    pitch_lfo: {rate_hz: 6, depth_cents: 5, delay_s: 0.4, fade_in_s: 0.5}  # only long notes reach it
    filter: {cutoff_hz: 8000, q: 0.8, key_tracking: 0.05, velocity_octaves: 1.5}
    voices:
      - {wave: square}
      # A weak twin on either side: they move the tone, but can never cancel it.
      - {wave: square, detune_cents: -7, pan: -0.8, volume_db: -20, phase: 0.25}
      - {wave: square, detune_cents: 7, pan: 0.8, volume_db: -20, phase: -0.25}
