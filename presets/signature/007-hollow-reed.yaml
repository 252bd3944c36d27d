name: Hollow reed
category: winds
description: The odd harmonics of a clarinet, with a trace of breath
volume_db: -7
layers:
  - engine: add
    volume_db: -1
    amp_envelope: {attack_s: 0.035, decay_s: 0.3, sustain: 0.9, release_s: 0.12}
    pitch_lfo: {rate_hz: 5, depth_cents: 4, delay_s: 0.4, fade_in_s: 0.6}
    filter: {cutoff_hz: 3200, key_tracking: 0.4, velocity_octaves: 1.6}
    voices:
      - harmonics: [1, 0.04, 0.6, 0.08, 0.4, 0.1, 0.18, 0.06, 0.08, 0.03, 0.04]
  - engine: sub
    harmonics: [0.4, 0, 1, 0, 0.8, 0, 0.5]
    bandwidth_cents: 180
    volume_db: -29
    amp_envelope: {attack_s: 0.02, decay_s: 0.2, sustain: 0.5, release_s: 0.08}
effects:
  - {type: reverb, time_s: 1.6, mix: 0.16}
