name: English horn
category: winds
description: The alto oboe, veiled and melancholy
volume_db: -0.5
layers:
  - engine: formant
    formants:
      - {hz: 0, bandwidth_hz: 300, gain_db: -9}
      - {hz: 930, bandwidth_hz: 420}  # the pear-shaped bell's hollow vowel
      - {hz: 1950, bandwidth_hz: 600, gain_db: -17}
      - {hz: 3500, bandwidth_hz: 1200, gain_db: -28}
    noise: 0.03
    noise_above_hz: 1500
    stereo: false
    amp_envelope: {points: [[0, 0], [0.03, 0.7], [0.3, 1], [0.14, 0]], sustain_point: 2}  # speaks, then leans on the note
    pitch_envelope: {start_cents: -12, attack_s: 0.04}
    pitch_lfo: {rate_hz: 5.2, depth_cents: 9, delay_s: 0.2, fade_in_s: 0.5, depth_randomness: 0.3, rate_randomness_octaves: 0.12}
    filter: {cutoff_hz: 5500, q: 0.55, key_tracking: 0.3, velocity_octaves: 2}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.045}
modulation:
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.2}
