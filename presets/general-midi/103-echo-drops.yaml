name: Echo drops
category: texture
description: Each note falls like a drop, repeats from side to side, and hangs in the air
volume_db: -3.5
layers:
  - engine: pad
    harmonics: [1, 0.8, 0.35, 0.3, 0.08, 0.05, 0.03, 0.03, 0.04, 0.05, 0.04, 0.04, 0.03, 0.02]
    bandwidth_cents: 16
    velocity_sensing: 2
    # The peak is what the echo repeats; the level that stays fills the gaps.
    amp_envelope: {attack_s: 0.015, decay_s: 0.3, sustain: 0.45, release_s: 0.9}
    filter: {cutoff_hz: 2600, q: 1.2, key_tracking: 0.1, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: 1.5, peak_octaves: 1.5, decay_s: 0.2}
effects:
  - {type: echo, sync: 1/8., pan: -0.8, cross: 1, feedback: 0.42, damping_hz: 5000, mix: 0.4}
