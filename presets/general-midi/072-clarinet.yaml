name: Clarinet
category: winds
description: Hollow in its low register and clear above, played without vibrato
volume_db: -10
layers:
  - engine: add
    resonance:
      points: [[145, -7], [350, 0], [1050, 9], [1600, 9], [2500, 11], [3600, 8], [5000, -5], [10000, -26]]
    amp_envelope: {attack_s: 0.035, release_s: 0.1, stretch: 0.2}
    pitch_lfo: {rate_hz: 5.2, depth_cents: 1.5, depth_randomness: 0.6, rate_randomness_octaves: 0.3}  # unsteady air
    filter: {cutoff_hz: 6500, q: 0.5, key_tracking: 0.35, velocity_octaves: 2.8}  # very soft notes are nearly pure
    filter_envelope: {start_octaves: -2, attack_s: 0.055}
    voices:
      - {wave: square, level_randomness: 0.08}  # a cylinder that the reed closes resonates at odd harmonics,
      - wave: saw                               # but above the tone holes' cutoff the even ones come through too
        transpose_semitones: 12
        volume_db: -5
        filter: {type: highpass, cutoff_hz: 1800, q: 1, stages: 2}
      - {wave: white_noise, volume_db: -37, filter: {type: bandpass, cutoff_hz: 2200, q: 0.9}}
