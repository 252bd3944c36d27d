name: Bird tweet
category: effects
description: A songbird's phrase of two slurs and a trill, repeated while the key is down
controllers:
  mod_wheel: {vibrato_cents: 300}
volume_db: -4
layers:
  - engine: add
    key_tracking: 0.5
    reference_hz: 4000
    pan_randomness: 0.5
    # The two envelopes have the same times: each syllable is a quick sweep of a nearly pure tone.
    amp_envelope:
      points: [[0, 0], [0.03, 1], [0.07, 0.6], [0.03, 0], [0.07, 0], [0.03, 1], [0.07, 0.6], [0.03, 0], [0.09, 0],
               [0.015, 0.9], [0.05, 0], [0.015, 0.9], [0.05, 0], [0.015, 0.8], [0.05, 0], [0.015, 0.7], [0.05, 0],
               [0.45, 0], [0.05, 0.001], [0.05, 0]]
      sustain_point: 18
      loop: true
    pitch_envelope:
      points: [[0, -500], [0.03, 100], [0.07, 600], [0.03, -200], [0.07, -500], [0.03, 200], [0.07, 700], [0.03, -200],
               [0.09, 700], [0.015, 500], [0.05, -700], [0.015, 500], [0.05, -750], [0.015, 450], [0.05, -800],
               [0.015, 400], [0.05, -850], [0.45, -500], [0.05, -500], [0.05, -500]]
      sustain_point: 18
      loop: true
    pitch_lfo: {rate_hz: 65, depth_cents: 45}  # the flutter of the syrinx
    filter: {cutoff_hz: 9000, q: 0.5, key_tracking: 0.5, velocity_octaves: 1.5}
    voices: [{harmonics: [1, 0.25, 0.12]}]
