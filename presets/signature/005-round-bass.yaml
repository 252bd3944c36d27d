name: Round bass
category: bass
description: A deep, fingered bass that opens a little when played hard
volume_db: -9
layers:
  - engine: add
    amp_envelope: {attack_s: 0.003, decay_s: 1.6, sustain: 0.4, release_s: 0.09}
    filter: {cutoff_hz: 700, q: 0.9, key_tracking: 0.4, velocity_octaves: 1.3}
    filter_envelope: {start_octaves: 1.8, peak_octaves: 1.8, decay_s: 0.3}
    voices:
      - {wave: saw, volume_db: -3}
      - {wave: sine, volume_db: -5}
