name: Synth bass
category: bass
description: A saw through a ladder filter that snaps shut, for short, punchy lines
volume_db: -10
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope:  # full for the length of a sixteenth note, then out of the way
      points: [[0, 0], [0.002, 1], [0.12, 0.92], [0.8, 0.18], [0.14, 0]]
      sustain_point: 3
    filter: {type: ladder_lowpass, cutoff_hz: 1100, q: 2, drive_db: 3, key_tracking: 0.35, velocity_octaves: 1.8}
    filter_envelope:  # a snap for the attack, then a slower fall into the held tone
      points: [[0, 3.7], [0.17, 1.3], [0.5, 0], [0.1, -0.7]]
      sustain_point: 2
    voices:  # in phase and not detuned, so that every note has the same weight
      - {wave: saw}
      - {wave: sine, volume_db: -17, bypass_filter: true}  # gives back the bass that the ladder's resonance takes
