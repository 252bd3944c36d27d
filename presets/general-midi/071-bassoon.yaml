name: Bassoon
category: winds
description: A long folded cone, dry and woody, that says "oh" on every note
volume_db: -7
layers:
  - engine: add
    resonance:  # hardly any fundamental in the bass: the sound gathers near 480 Hz, and again at 1.15 kHz
      points: [[58, -20], [140, -15], [290, -4], [470, 11], [620, 5], [850, -1],
               [1150, 3], [1550, -9], [2000, -6], [3200, -17], [7000, -28]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.028, decay_s: 0.25, sustain: 0.85, release_s: 0.15, stretch: 0.15}
    pitch_envelope: {start_cents: -15, attack_s: 0.035}
    pitch_lfo: {rate_hz: 5, stretch: 0.06, fade_in_s: 0.7, depth_cents: 7, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5, stretch: 0.06, fade_in_s: 0.7, depth: 0.16, depth_randomness: 0.5}
    filter: {cutoff_hz: 4200, q: 0.55, key_tracking: 0.25, velocity_octaves: 2.2}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.035}
    voices:
      - wave: saw
        harmonic_filter: {type: step_highpass, harmonic: 2, amount: 0.6}
        level_randomness: 0.12
        phase_randomness: 0.1
      - {wave: white_noise, volume_db: -32, filter: {type: bandpass, cutoff_hz: 700, q: 0.8}}
