name: Whistle
category: winds
description: Someone whistling a tune, sliding into the notes with a wide warble
volume_db: -0.5
layers:
  - engine: add
    amp_envelope: {attack_s: 0.06, release_s: 0.22, stretch: 0.3}
    # The tongue tunes the mouth's one resonance, and overshoots a little.
    pitch_envelope: {start_cents: -110, peak_cents: 12, attack_s: 0.055, decay_s: 0.08, end_cents: -70, release_s: 0.22}
    pitch_lfo: {rate_hz: 5.6, depth_cents: 24, delay_s: 0.15, fade_in_s: 0.25, depth_randomness: 0.35, rate_randomness_octaves: 0.2}
    filter: {cutoff_hz: 4500, q: 0.6, key_tracking: 0.7, velocity_octaves: 1.8}
    voices:
      - {harmonics: [1, 0.008, 0.003]}
      - {wave: white_noise, volume_db: -27, filter: {type: bandpass, cutoff_hz: 440, q: 12, key_tracking: 1}}
      - wave: white_noise  # air between the lips, which only hard whistling brings out
        volume_db: -41
        velocity_sensing: 1
        filter: {type: bandpass, cutoff_hz: 3500, q: 0.8}
modulation:
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.2}
