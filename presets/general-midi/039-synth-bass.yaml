name: Synth bass
category: bass
description: A saw through a ladder filter that snaps shut, for short, punchy lines
volume_db: -2
layers:
  - engine: add
    amp_envelope: {attack_s: 0.002, decay_s: 0.9, sustain: 0.3, release_s: 0.1}
    filter: {type: ladder_lowpass, cutoff_hz: 1100, q: 2, drive_db: 3, key_tracking: 0.35, velocity_octaves: 1.8}
    filter_envelope:  # a snap for the attack, then a slower fall into the held tone
      points: [[0, 3.4], [0.16, 1.2], [0.5, 0], [0.1, -0.7]]
      sustain_point: 2
    voices:  # in phase and not detuned, so that every note has the same weight
      - {wave: saw}
      - {wave: sine, volume_db: -17, bypass_filter: true}  # gives back the bass that the ladder's resonance takes
