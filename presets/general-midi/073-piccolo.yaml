name: Piccolo
category: winds
description: The half-size flute, airy at the bottom and piercing at the top
volume_db: -2.5
layers:
  - engine: add
    resonance:  # overtones above 5 kHz hardly resonate, so the top octave is nearly pure
      points: [[600, -2], [2400, 0], [4000, -6], [7000, -10], [14000, -20]]
    amp_envelope: {attack_s: 0.04, release_s: 0.16, stretch: 0.25}
    pitch_envelope: {start_cents: -18, attack_s: 0.03}
    pitch_lfo: {rate_hz: 5.9, depth_cents: 9, delay_s: 0.12, fade_in_s: 0.3, depth_randomness: 0.3, rate_randomness_octaves: 0.15}
    filter: {cutoff_hz: 6000, q: 0.6, key_tracking: 0.6, velocity_octaves: 2}
    voices:
      - {harmonics: [1, 0.22, 0.11, 0.04, 0.03, 0.015, 0.01], level_randomness: 0.1}
      - wave: white_noise  # a fast, thin jet hisses high, and most as the tongue lets it go
        volume_db: -19
        amp_envelope: {attack_s: 0.002, decay_s: 0.1, sustain: 0.35}
        filter: {type: bandpass, cutoff_hz: 2800, q: 1.2, key_tracking: 0.3}
modulation:
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.1}
  - {source: key, target: layers.0.volume_db, amount: 1}
