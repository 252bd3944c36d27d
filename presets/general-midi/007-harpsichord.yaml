name: Harpsichord
category: keys
description: Quills on thin iron wire, an eight-foot choir with a four-foot above it
volume_db: -11.5
layers:
  - &choir
    engine: pluck
    velocity_sensing: 1  # a real one has next to none, but songs expect some
    decay_s: 5
    decay_stretch: 0.55
    brightness: 0.95
    hardness_hz: 12000
    velocity_octaves: 1.3
    pick_position: 0.13
    stiffness: 0.00001
    pan: -0.1
    amp_envelope: {release_s: 0.16}
    filter: {cutoff_hz: 12000}
  - <<: *choir
    volume_db: -7
    transpose_semitones: 12
    detune_cents: 1
    decay_s: 4
    pick_position: 0.09
    pan: 0.25
effects:
  - type: eq  # a thin soundboard radiates little bass, much treble, and the middle unevenly
    bands:
      - {type: low_shelf, frequency_hz: 380, gain_db: -6}
      - {type: peak, frequency_hz: 290, gain_db: 4, q: 3}
      - {type: peak, frequency_hz: 1150, gain_db: -6, q: 3}
      - {type: peak, frequency_hz: 2100, gain_db: -5, q: 4}
      - {type: high_shelf, frequency_hz: 2800, gain_db: 7}
modulation:  # the jacks stand in a row, so they pluck a short string nearer its middle
  - {source: key, target: layers.0.pick_position, octaves: 0.35}
