name: Clean guitar
category: plucked
description: A bright pluck near the bridge, through a slow phaser
layers:
  - engine: add
    volume_db: 3
    amp_envelope: {attack_s: 0.001, decay_s: 3, sustain: 0, release_s: 0.12, stretch: 0.4}
    filter: {cutoff_hz: 900, q: 0.9, key_tracking: 0.6, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: 2.6, peak_octaves: 2.6, decay_s: 0.55}
    voices:
      - {wave: pulse, shape: 0.2}
effects:
  - {type: phaser, rate_hz: 0.3, mix: 0.25, gain_db: 1}
  - {type: reverb, time_s: 1.3, mix: 0.12}
