name: Seashore
category: effects
description: Waves that rise, break and hiss back over the sand
controllers:
  mod_wheel: {level_db: 4, cutoff_octaves: 1.5}  # heavier surf
volume_db: -7.5
layers:
  - &wave
    engine: sub
    name: the breaker
    key_tracking: 0.3
    reference_hz: 230
    bend_scale: 4  # noise has to move far before it is heard to
    harmonics: [1, 0, 1, 0, 0, 0, 0, 0.8]
    bandwidth_cents: 2400
    stages: 1
    velocity_sensing: 1.75
    amp_envelope: {points: [[0, 0], [0.9, 0.6], [0.5, 1], [4.8, 0.1], [2.5, 0]], sustain_point: 3, loop: true}
    filter: {cutoff_hz: 2000, q: 0.5, velocity_octaves: 1.5}
    filter_envelope: {points: [[0, -2], [1.4, 1], [4.8, -2], [2.5, -2]], sustain_point: 2, loop: true}
  - <<: *wave
    name: the foam  # small bubbles ring high, and outlast the wave
    reference_hz: 4500
    harmonics: [1]
    volume_db: -6
    amp_envelope: {points: [[0, 0], [1.1, 0.08], [0.9, 1], [4.2, 0.06], [2.5, 0]], sustain_point: 3, loop: true}
    amp_lfo: {rate_hz: 9, shape: random, depth: 0.25, smoothing_hz: 20}
    filter: {cutoff_hz: 9000, q: 0.5, velocity_octaves: 1.5}
    filter_envelope: null
