name: Tuba
category: brass
description: A bass tuba, whose wide cone gives a round note after a short blurt
volume_db: -2
layers:
  - engine: add
    resonance:  # the formant is near 230 Hz, and even this bell is small for the lowest fundamentals
      points: [[40, -24], [85, -7], [230, 0], [400, -5], [700, -11], [1300, -19], [3000, -32]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.04, decay_s: 0.3, sustain: 0.85, release_s: 0.2}
    pitch_envelope: {points: [[0, -70], [0.04, 12], [0.06, 0]]}  # heavy lips take a few cycles to settle
    pitch_lfo: {rate_hz: 4.5}
    filter: {cutoff_hz: 650, q: 0.65, velocity_octaves: 2}
    filter_envelope:
      {start_octaves: -1.2, attack_s: 0.05, peak_octaves: 0.7, decay_s: 0.16, release_s: 0.15, end_octaves: -1}
    filter_lfo: {shape: random, rate_hz: 2, depth_octaves: 0.1, smoothing_hz: 2}
    voices:
      - {wave: saw}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 2.5}  # high notes take more pressure
