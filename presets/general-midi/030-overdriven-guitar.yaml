name: Overdriven guitar
category: plucked
description: A humbucker into an amplifier on the edge, which cleans up under a light touch
volume_db: -22
layers:
  - engine: pluck
    decay_s: 13
    decay_stretch: 0.25
    brightness: 0.82
    hardness_hz: 5000
    pick_position: 0.13
    pickup_position: 0.21
    variation: 0.3
    stiffness: 0.00002
    amp_envelope: {release_s: 0.09}
    filter: {cutoff_hz: 3000, q: 1.5}
effects:
  - type: distortion  # after the sum, so that chords growl
    shaper: {type: arctangent, drive: 0.79, offset: 0.01}  # a valve's bias gives even harmonics
    highpass_hz: 150  # lean bass keeps it from turning to mud
    tone_first: true
    stereo: false
  - type: eq  # a twelve-inch loudspeaker
    bands:
      - {type: highpass, frequency_hz: 80, q: 1}
      - {type: peak, frequency_hz: 900, gain_db: 3, q: 0.8}
      - {type: peak, frequency_hz: 2400, gain_db: 6, q: 1.5}
      - {type: lowpass, frequency_hz: 4600, stages: 2, q: 0.85}
modulation:  # the amplifier flattens the dynamics, so some are given back after it
  - {source: velocity, target: effects.0.output_db, amount: 6}
