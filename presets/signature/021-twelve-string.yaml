name: Twelve-string
category: plucked
description: Each string has a partner, an octave up in the bass and in unison in the treble
volume_db: -10.5
layers:
  - &string
    engine: pluck
    decay_s: 6
    decay_stretch: 0.35
    brightness: 0.86
    hardness_hz: 12000
    velocity_octaves: 3
    pick_position: 0.15
    variation: 0.5
    stiffness: 0.00002
    detune_cents: -2
    pan: -0.35
    amp_envelope: {decay_s: 0.6, sustain: 0.7, release_s: 0.6}
    filter: {cutoff_hz: 10000}
  - &partner
    <<: *string
    keys: [0, 66]
    volume_db: -2
    transpose_semitones: 12
    detune_cents: 5
    pan: 0.45
  - <<: *partner
    keys: [67, 127]
    transpose_semitones: 0
    pick_position: 0.1
effects:
  - {type: eq, bands: [{type: highpass, frequency_hz: 80}, {type: high_shelf, frequency_hz: 2500, gain_db: 6}]}
  - {type: reverb, time_s: 1.8, mix: 0.15}
