format: 1
name: Twelve-string
category: plucked
description: "Each string has a partner, an octave up in the bass and in unison in the treble"
volume_db: -10.5
layers:
  - engine: pluck
    pan: -0.35
    detune_cents: -2
    amp_envelope: {decay_s: 0.6, release_s: 0.6, sustain: 0.7}
    filter: {type: lowpass, cutoff_hz: 10000}
    decay_s: 6
    decay_stretch: 0.35
    brightness: 0.86
    hardness_hz: 12000
    velocity_octaves: 3
    pick_position: 0.15
    variation: 0.5
    stiffness: 2.0e-05
  - engine: pluck
    volume_db: -2
    pan: 0.45
    transpose_semitones: 12
    detune_cents: 5
    amp_envelope: {decay_s: 0.6, release_s: 0.6, sustain: 0.7}
    filter: {type: lowpass, cutoff_hz: 10000}
    keys: [0, 66]
    decay_s: 6
    decay_stretch: 0.35
    brightness: 0.86
    hardness_hz: 12000
    velocity_octaves: 3
    pick_position: 0.15
    variation: 0.5
    stiffness: 2.0e-05
  - engine: pluck
    volume_db: -2
    pan: 0.45
    detune_cents: 5
    amp_envelope: {decay_s: 0.6, release_s: 0.6, sustain: 0.7}
    filter: {type: lowpass, cutoff_hz: 10000}
    keys: [67, 127]
    decay_s: 6
    decay_stretch: 0.35
    brightness: 0.86
    hardness_hz: 12000
    velocity_octaves: 3
    pick_position: 0.1
    variation: 0.5
    stiffness: 2.0e-05
effects:
  - type: eq
    bands:
      - {type: highpass, frequency_hz: 80}
      - {type: high_shelf, frequency_hz: 2500, gain_db: 6}
  - {type: reverb, mix: 0.15, time_s: 1.8}
