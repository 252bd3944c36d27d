name: Piccolo
category: winds
description: The half-size flute, airy at the bottom and piercing at the top
volume_db: -8
layers:
  - engine: add
    resonance:  # overtones above 5 kHz hardly resonate, so the top octave is nearly pure
      points: [[600, -2], [2400, 0], [4000, -6], [7000, -12], [14000, -20]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.04, release_s: 0.16, stretch: 0.25}
    pitch_envelope: {start_cents: -18, attack_s: 0.03}
    pitch_lfo: {rate_hz: 5.3, stretch: 0.06, fade_in_s: 0.4, depth_cents: 10, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.3, stretch: 0.06, fade_in_s: 0.4, depth: 0.24, depth_randomness: 0.5}
    filter: {cutoff_hz: 6000, q: 0.6, key_tracking: 0.6, velocity_octaves: 2}
    voices:
      - {harmonics: [1, 0.22, 0.16, 0.08, 0.06, 0.035, 0.022, 0.01], level_randomness: 0.1}
      - wave: white_noise  # a fast, thin jet hisses high, and most as the tongue lets it go
        volume_db: -18
        amp_envelope: {attack_s: 0.002, decay_s: 0.1, sustain: 0.35}
        filter: {type: bandpass, cutoff_hz: 2800, q: 1.2, key_tracking: 0.3}
