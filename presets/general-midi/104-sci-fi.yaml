name: Sci-fi
category: texture
description: A buzzing beam whose bright edge falls through the harmonics
volume_db: -7.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.06, decay_s: 3.5, sustain: 0.18, release_s: 2.1}
    pitch_envelope: {start_cents: -150, attack_s: 0.06}
    filter: {cutoff_hz: 6500, q: 0.7, key_tracking: 0.3, velocity_octaves: 1.6}
    voices:
      - wave: saw
        filter: {cutoff_hz: 1500, q: 0.6, key_tracking: 0.6}
        pan: -0.08
      - wave: pulse  # so narrow that all harmonics are about as strong, and the band picks them out in turn
        shape: 0.06
        detune_cents: 7
        volume_db: -6
        pan: 0.4
        filter: {type: bandpass, cutoff_hz: 1400, q: 6, key_tracking: 0.4}
        filter_envelope: {start_octaves: 1.8, peak_octaves: 1.8, decay_s: 2.2, end_octaves: -1, release_s: 1.8}
        filter_lfo: {rate_hz: 6.5, depth_octaves: 0.12, fade_in_s: 1}
