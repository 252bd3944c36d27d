name: Saw lead
category: lead
description: Five detuned saws over a square, with a stereo echo
volume_db: 3
layers:
  - engine: add
    velocity_sensing: 1
    volume_db: -1
    amp_envelope: {attack_s: 0.004, decay_s: 0.4, sustain: 0.8, release_s: 0.16}
    filter: {cutoff_hz: 4200, q: 1.3, key_tracking: 0.5, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: 1.2, peak_octaves: 1.2, decay_s: 0.35}
    voices:
      - {wave: saw, unison: 5, unison_spread_cents: 24, unison_vibrato: 0.2, stereo_spread: 0.8}
      - {wave: square, volume_db: -8}
effects:
  - {type: echo, delay_s: 0.3, offset_ms: 40, feedback: 0.35, damping_hz: 3500, mix: 0.16}
  - {type: reverb, time_s: 1.8, mix: 0.14}
