name: Warm pad
category: pad
description: A soft bed for chords. The mod wheel brightens it
controllers:
  mod_wheel: {vibrato_cents: 8, cutoff_octaves: 2}
volume_db: -9.5
layers:
  - engine: pad
    wave: saw
    harmonic_filter: {type: low_shelf, harmonic: 2, amount: 0.3}  # a fuller fundamental
    bandwidth_cents: 30
    bandwidth_scale: 0.75  # the upper harmonics blur less, so that thick chords stay clear
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.35, release_s: 1.25}
    filter: {cutoff_hz: 3000, q: 0.55, stages: 2, key_tracking: 0.7, velocity_octaves: 1}
    # The tone opens after the level, and closes as it fades.
    filter_envelope: {start_octaves: -1, attack_s: 0.6, end_octaves: -0.8, release_s: 1.2}
    filter_lfo: {rate_hz: 0.13, depth_octaves: 0.2, start: random}
