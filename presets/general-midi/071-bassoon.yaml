name: Bassoon
category: winds
description: A long folded cone, dry and woody, that says "oh" on every note
volume_db: 0
layers:
  - engine: add
    resonance:  # hardly any fundamental in the bass: the sound gathers near 480 Hz, with a second formant at 1.15 kHz
      points: [[58, -27], [140, -18], [290, -4], [470, 12], [620, 5], [820, -6], [1150, 2], [1550, -11], [2000, -7], [3200, -20], [7000, -34]]
    amp_envelope: {attack_s: 0.028, decay_s: 0.25, sustain: 0.85, release_s: 0.15, stretch: 0.15}
    pitch_envelope: {start_cents: -15, attack_s: 0.035}
    pitch_lfo: {rate_hz: 4.8, depth_cents: 6, delay_s: 0.3, fade_in_s: 0.5, depth_randomness: 0.4, rate_randomness_octaves: 0.15}
    filter: {cutoff_hz: 4200, q: 0.55, key_tracking: 0.25, velocity_octaves: 2.2}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.035}
    voices:
      - {wave: saw, level_randomness: 0.12}
      - {wave: pink_noise, volume_db: -36, filter: {type: bandpass, cutoff_hz: 700, q: 0.8}}
modulation:
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 0.7}
