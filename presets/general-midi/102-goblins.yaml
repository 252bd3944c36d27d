name: Goblins
category: texture
description: A dark drone that creeps in, with something gibbering behind it
volume_db: -10.5
layers:
  - engine: pad
    harmonics: [0.85, 1, 0.06, 0.05, 0.03, 0.03]
    bandwidth_cents: 32
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.6, release_s: 1.8}
    pitch_envelope: {start_cents: -40, attack_s: 0.5}
    filter: {cutoff_hz: 2500, q: 0.7, key_tracking: 0.6, velocity_octaves: 1.4}
  - engine: add
    name: gibber  # a narrow band that jumps among a warbling saw's harmonics
    volume_db: -6
    velocity_sensing: 2
    amp_envelope: {attack_s: 1.4, release_s: 1.4}
    amp_lfo: {rate_hz: 0.7, depth: 0.5, start: random}
    pitch_lfo: {rate_hz: 7, depth_cents: 45, fade_in_s: 1.5, rate_randomness_octaves: 0.7}
    pan_randomness: 0.6
    filter: {type: svf_bandpass, cutoff_hz: 1700, q: 7, key_tracking: 0.4, velocity_octaves: 0.8}
    filter_lfo: {shape: random, rate_hz: 4, depth_octaves: 0.9, smoothing_hz: 14}
    voices:
      - {wave: saw}
