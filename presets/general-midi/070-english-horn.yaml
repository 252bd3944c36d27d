name: English horn
category: winds
description: The alto oboe, veiled and melancholy
volume_db: -8
layers:
  - engine: formant
    formants:
      - {hz: 0, bandwidth_hz: 300, gain_db: -14}
      - {hz: 1000, bandwidth_hz: 420}  # the pear-shaped bell's hollow vowel
      - {hz: 1950, bandwidth_hz: 600, gain_db: -12}
      - {hz: 3500, bandwidth_hz: 1200, gain_db: -23}
    velocity_sensing: 1.75
    amp_envelope: {points: [[0, 0], [0.03, 0.7], [0.3, 1], [0.14, 0]], sustain_point: 2}  # leans into the note
    pitch_envelope: {start_cents: -12, attack_s: 0.04}
    pitch_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.6, depth_cents: 10, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.6, depth: 0.24, depth_randomness: 0.5}
    filter: {cutoff_hz: 5500, q: 0.55, key_tracking: 0.3, velocity_octaves: 2}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.045}
modulation:  # the formants creep upwards as the tube shortens
  - {source: key, target: layers.0.shift_semitones, amount: 2.5}
