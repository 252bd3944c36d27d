name: Gunshot
category: effects
description: A crack, the thump of the blast, and its echo from the hills
controllers:
  mod_wheel: {cutoff_octaves: -3}  # further away
volume_db: -4
layers:
  - engine: add
    key_tracking: 0.5
    reference_hz: 75
    fade_in_s: 0.0002
    velocity_sensing: 2
    amp_envelope:
      points: [[0, 1], [0.012, 1], [0.07, 0.4], [0.12, 0.12], [0.02, 0.2], [1.1, 0]]
      stretch: 0.3
      forced_release: false
    # Air takes the treble first, so what returns late is dull.
    filter: {cutoff_hz: 2200, q: 0.5, key_tracking: 0.5, velocity_octaves: 1.5}
    filter_envelope: {points: [[0, 3], [0.08, 1], [1, -1.3]], forced_release: false}
    voices:
      - {wave: pink_noise, pan: -0.4, filter: {type: highpass, cutoff_hz: 80}}
      - {wave: pink_noise, pan: 0.4, filter: {type: highpass, cutoff_hz: 350}}
      - pitch_envelope: {start_cents: 1900, attack_s: 0.05, forced_release: false}
        amp_envelope: {attack_s: 0, decay_s: 0.25, sustain: 0, forced_release: false}
