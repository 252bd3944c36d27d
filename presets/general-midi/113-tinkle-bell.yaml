name: Tinkle bell
category: mallets
description: A small brass bell, whose clapper bounces a few times
volume_db: -3.5
layers:
  - engine: modal
    # A thin cup: each mode has one more pair of nodes round its rim.
    modes: [[1, 0, 1], [2.61, -2, 0.7], [4.72, -6, 0.45], [5.43, -12, 0.3], [7.24, -9, 0.3], [8.9, -15, 0.15],
            [10.1, -13, 0.15], [13.3, -17, 0.08]]
    decay_s: 4.5
    decay_stretch: 0.4
    treble_decay_s: 20
    twin: {detune_cents: 6, level_db: -5, decay_factor: 0.8}  # it is not quite round, so it warbles
    stereo_spread: 0.6
    fade_in_s: 0.0003
    velocity_sensing: 2
    amp_envelope:
      points: [[0, 1], [0.003, 1], [0.065, 0.5], [0.002, 0.85], [0.055, 0.5], [0.002, 0.65], [0.1, 0.45], [1.6, 0]]
      sustain_point: 6
      forced_release: false
    mallet: {cutoff_hz: 13000, q: 0.5, key_tracking: 0.3, velocity_octaves: 2}
