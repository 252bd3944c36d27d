name: Whistle
category: winds
description: Someone whistling a tune, sliding into the notes with a wide warble
volume_db: -7.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.06, release_s: 0.22, stretch: 0.3}
    # The tongue tunes the mouth's one resonance, and overshoots a little.
    pitch_envelope: {start_cents: -100, peak_cents: 10, attack_s: 0.045, decay_s: 0.08, end_cents: -70, release_s: 0.22}
    pitch_lfo: {rate_hz: 5.3, stretch: 0.06, fade_in_s: 0.35, depth_cents: 26, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.3, stretch: 0.06, fade_in_s: 0.35, depth: 0.26, depth_randomness: 0.5}
    filter: {cutoff_hz: 6500, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.8}
    voices:
      - {harmonics: [1, 0.015, 0.005]}
      - wave: white_noise  # air between the lips, which only hard whistling brings out
        volume_db: -37
        velocity_sensing: 1
        filter: {type: bandpass, cutoff_hz: 3200, q: 0.7}
