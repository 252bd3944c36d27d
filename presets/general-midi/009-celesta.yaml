name: Celesta
category: mallets
description: Steel bars over wooden boxes, struck with soft felt
volume_db: -6
layers:
  - engine: modal
    # The box sounds only the fundamental, so the bar's overtones are a faint, short glint.
    modes: [[1, 0, 1], [2, -27, 0.5], [2.76, -16, 0.2], [4, -24, 0.3], [5.4, -15, 0.12], [8.93, -19, 0.07]]
    decay_s: 3
    decay_stretch: 0.45
    treble_decay_s: 3
    mallet: {cutoff_hz: 4500, q: 0.5, key_tracking: 0.7, velocity_octaves: 1.6}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, release_s: 0.7}
  - engine: modal
    name: action
    body: plate
    count: 8
    top_ratio: 7
    key_tracking: 0
    reference_hz: 170
    decay_s: 0.09
    decay_stretch: 0
    volume_db: -17
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [0.07, 1], [0.02, 0]], forced_release: false}
