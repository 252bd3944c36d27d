name: Shanai
category: winds
description: The North Indian shawm, nasal and crying, that slides up to its notes
volume_db: -7.5
layers:
  - engine: formant
    formants:  # a quadruple reed and a brass bell: narrow, high peaks over a thin fundamental
      - {hz: 0, bandwidth_hz: 500, gain_db: -20}
      - {hz: 900, bandwidth_hz: 300, gain_db: -5}
      - {hz: 1500, bandwidth_hz: 450}
      - {hz: 2900, bandwidth_hz: 900, gain_db: -9}
      - {hz: 4800, bandwidth_hz: 1600, gain_db: -22}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, decay_s: 0.2, sustain: 0.75, release_s: 0.12}
    pitch_envelope: {start_cents: -60, attack_s: 0.035}  # the fingers roll off the holes
    pitch_lfo: {rate_hz: 5.8, stretch: 0.06, fade_in_s: 0.55, depth_cents: 16, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.8, stretch: 0.06, fade_in_s: 0.55, depth: 0.12, depth_randomness: 0.5}
    filter: {cutoff_hz: 7000, q: 0.6, key_tracking: 0.2, velocity_octaves: 1.8}
modulation:  # high notes are pinched, which lifts the formants
  - {source: key, target: layers.0.shift_semitones, amount: 3.5}
