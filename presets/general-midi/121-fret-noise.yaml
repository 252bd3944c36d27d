name: Guitar fret noise
category: effects
description: A finger that squeaks along a wound string
controllers:
  mod_wheel: {pitch_cents: 700}  # a quicker hand
volume_db: -6.5
layers:
  - engine: sub
    # The pitch is the number of windings that pass in a second, so it rises and falls with the hand's speed.
    key_tracking: 0.5
    reference_hz: 1300
    harmonics: [1, 0.8, 0.7, 0.4, 0.3, 0.15]
    bandwidth_cents: 70
    stages: 1
    stereo: false
    pitch_envelope: {points: [[0, -1100], [0.07, 0], [0.06, 200], [0.14, -900]], forced_release: false}
    velocity_sensing: 2
    amp_envelope: {points: [[0, 0], [0.04, 1], [0.12, 0.7], [0.14, 0]], forced_release: false}
    amp_lfo: {rate_hz: 60, shape: random, depth: 0.5}  # skin sticks and slips
    filter: {cutoff_hz: 7000, velocity_octaves: 1.5}
