name: Woodblock
category: percussion
description: A slotted block of hardwood, from a temple block up to a tick
controllers:
  mod_wheel: {pitch_cents: -300, cutoff_octaves: -1}  # a hand over the slot
volume_db: 0.5
layers:
  - engine: modal
    key_tracking: 0.5
    reference_hz: 900
    # The air in the slot rings with the lip above it. The rest of the block only clacks.
    modes: [[1, 0, 1], [1.09, -9, 0.6], [1.58, -13, 0.45], [2.21, -9, 0.45], [2.95, -13, 0.3], [3.9, -12, 0.25],
            [5.2, -14, 0.18], [6.9, -17, 0.12]]
    decay_s: 0.17
    decay_stretch: 0.3
    velocity_sensing: 1.8
    fade_in_s: 0.0004
    amp_envelope: {points: [[0, 1], [0.25, 1], [0.1, 0]], stretch: 0.3, forced_release: false}
    mallet: {cutoff_hz: 7000, q: 0.5, key_tracking: 0.4, velocity_octaves: 2.2}
