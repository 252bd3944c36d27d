name: Warm pad
category: pad
description: A soft bed for chords. The mod wheel brightens it
controllers:
  mod_wheel: {vibrato_cents: 8, cutoff_octaves: 2}
volume_db: 1
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 30
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.6, release_s: 1.8}
    filter: {cutoff_hz: 1300, q: 0.8, stages: 2, key_tracking: 0.5, velocity_octaves: 1}
    filter_lfo: {rate_hz: 0.13, depth_octaves: 0.3, start: random}
effects:
  - {type: chorus, rate_hz: 0.3, mix: 0.35, gain_db: 2}
  - {type: reverb, time_s: 3.5, mix: 0.28}
