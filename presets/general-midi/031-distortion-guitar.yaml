name: Distortion guitar
category: plucked
description: A bridge pickup into a saturated stack, for power chords and long notes
volume_db: -23.5
layers:
  - engine: pluck
    decay_s: 14
    decay_stretch: 0.2
    brightness: 0.82
    hardness_hz: 7000
    pick_position: 0.11
    pickup_position: 0.07
    variation: 0.35
    stiffness: 0.00002
    amp_envelope: {release_s: 0.07}
    filter: {cutoff_hz: 3200, q: 1.3}
effects:
  - type: distortion  # after the sum: a fifth gives the octave below, which is the power of a power chord
    shaper: {type: arctangent, drive: 0.92, offset: 0.004}
    highpass_hz: 120
    tone_first: true
    stereo: false
  - type: eq  # scooped mids, and a closed cabinet with four loudspeakers
    bands:
      - {type: highpass, frequency_hz: 85, q: 1.6}
      - {type: peak, frequency_hz: 650, gain_db: -4, q: 0.8}
      - {type: peak, frequency_hz: 2900, gain_db: 4, q: 1}
      - {type: lowpass, frequency_hz: 5400, stages: 2, q: 0.85}
modulation:  # the amplifier flattens the dynamics, so some are given back after it
  - {source: velocity, target: effects.0.output_db, amount: 9}
