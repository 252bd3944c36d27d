name: Shanai
category: winds
description: The North Indian shawm, nasal and crying, that slides up to its notes
volume_db: 0
layers:
  - engine: formant
    formants:  # a quadruple reed and a brass bell: narrow, high peaks over a thin fundamental
      - {hz: 0, bandwidth_hz: 500, gain_db: -13}
      - {hz: 800, bandwidth_hz: 300, gain_db: -4}
      - {hz: 1500, bandwidth_hz: 450}
      - {hz: 2900, bandwidth_hz: 900, gain_db: -9}
      - {hz: 4800, bandwidth_hz: 1600, gain_db: -22}
    noise: 0.03
    noise_above_hz: 2500
    stereo: false
    amp_envelope: {attack_s: 0.012, decay_s: 0.2, sustain: 0.75, release_s: 0.12}
    pitch_envelope: {start_cents: -90, attack_s: 0.07}  # the fingers roll off the holes
    pitch_lfo: {rate_hz: 6, depth_cents: 15, delay_s: 0.25, fade_in_s: 0.4, depth_randomness: 0.6, rate_randomness_octaves: 0.3}
    filter: {cutoff_hz: 7000, q: 0.6, key_tracking: 0.2, velocity_octaves: 1.8}
modulation:  # the lips that bend the pitch also move the formants
  - {source: layers.0.pitch_lfo, target: layers.0.shift_semitones, amount: 0.5}
