name: Agogo
category: mallets
description: A cone of welded steel, held in the hand and hit with a stick
volume_db: -5.5
layers:
  - engine: modal
    # The two flat faces ring at slightly different pitches, and the stick adds a click of its own.
    modes: [[1, 0, 1], [1.12, -13, 0.4], [2.31, -8, 0.7], [2.43, -13, 0.5], [3.72, -4, 0.6], [5.2, -8, 0.4],
            [6.9, -8, 0.3], [8.8, -11, 0.2], [11.3, -12, 0.12], [14.2, -14, 0.08], [4.4, -8, 0.02], [7.7, -8, 0.015]]
    decay_s: 0.85
    decay_stretch: 0.35
    treble_decay_s: 6
    fade_in_s: 0.0003
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [0.8, 1], [0.4, 0]], stretch: 0.35, forced_release: false}
    mallet: {cutoff_hz: 11000, q: 0.5, key_tracking: 0.5, velocity_octaves: 2.5}
