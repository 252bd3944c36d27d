name: Crystal
category: texture
description: A clear chime with a trail of sparkles
volume_db: -7.5  # below the common level: chimes stand out anyway
layers:
  - engine: modal
    # Odd harmonics make it hollow. The higher modes are stretched, and die first, as in struck glass.
    modes: [[1, 0, 1], [3, -10, 0.8], [5.02, -14, 0.7], [7.06, -14, 0.5], [9.15, -15, 0.4], [16.3, -11, 0.15]]
    decay_s: 3.2
    decay_stretch: 0.2
    treble_decay_s: 6
    twin: {detune_cents: 6, level_db: -15, decay_factor: 1.3}
    stereo_spread: 0.8
    mallet: {cutoff_hz: 7000, q: 0.6, velocity_octaves: 2.2}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, release_s: 2.2}  # nothing damps it
effects:
  - {type: echo, delay_s: 0.14, offset_ms: 35, feedback: 0.4, damping_hz: 10000, mix: 0.2}
