name: Guitar harmonics
category: plucked
description: An electric guitar's string, touched at a node so that it chimes
volume_db: -8
layers:
  - engine: pluck  # the partials that have a node under the finger
    decay_s: 8
    decay_stretch: 0.3
    brightness: 0.8
    hardness_hz: 1800
    velocity_octaves: 2
    pick_position: 0.42  # a share of the short length that sounds
    stiffness: 0.0002
    velocity_sensing: 2
    amp_envelope: {release_s: 0.25}
    filter: {cutoff_hz: 4500, q: 1.5}
  - engine: pluck  # the whole string, which that finger stops at once
    volume_db: -9
    velocity_sensing: 2
    transpose_semitones: -19
    decay_s: 0.1
    brightness: 0.35
    pick_position: 0.1
    amp_envelope: {points: [[0, 1], [0.15, 0]], curve: linear}
    filter: {cutoff_hz: 4500, q: 1.5}
