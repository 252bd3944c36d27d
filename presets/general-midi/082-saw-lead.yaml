name: Saw lead
category: lead
description: A bright saw between two detuned ones, with a faint stereo slap
volume_db: -12
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.003, decay_s: 0.3, sustain: 0.85, release_s: 0.11}
    filter: {cutoff_hz: 9000, q: 1, key_tracking: 0.1, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: 0.7, peak_octaves: 0.7, decay_s: 0.25}
    voices:
      - {wave: saw}  # the strongest holds the pitch and the level
      # Unequal detuning keeps the beats out of step, and loose starts make each note a little different.
      - {wave: saw, detune_cents: -11, pan: -0.6, volume_db: -10, phase: 0.2, start_randomness: 0.1}
      - {wave: saw, detune_cents: 8, pan: 0.6, volume_db: -10, phase: -0.3, start_randomness: 0.1}
effects:
  - {type: echo, delay_s: 0.075, offset_ms: 15, feedback: 0, damping_hz: 3500, mix: 0.08}
  - {type: reverb, time_s: 1.8, mix: 0.14, bypass: true}  # for solos; songs use the mixer's reverb
