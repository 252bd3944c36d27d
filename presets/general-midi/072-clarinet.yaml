name: Clarinet
category: winds
description: Hollow in its low register and clear above, played without vibrato
volume_db: -0.5
layers:
  - engine: add
    resonance:
      points: [[145, -4], [450, 3], [1100, 8], [1600, 7], [2100, 4], [2800, 7], [3800, 0], [5000, -11], [10000, -30]]
    amp_envelope: {attack_s: 0.035, release_s: 0.1, stretch: 0.2}
    pitch_lfo: {rate_hz: 5.2, depth_cents: 1.5, depth_randomness: 0.6, rate_randomness_octaves: 0.3}  # an unsteady breath
    filter: {cutoff_hz: 6000, q: 0.5, key_tracking: 0.35, velocity_octaves: 2.8}  # very soft notes are nearly pure
    filter_envelope: {start_octaves: -2, attack_s: 0.055}
    voices:
      - {wave: square, level_randomness: 0.08}  # a cylinder that the reed closes resonates at odd harmonics,
      - wave: saw                               # but above the tone holes' cutoff the even ones come through too
        transpose_semitones: 12
        volume_db: -6
        filter: {type: highpass, cutoff_hz: 1600, q: 0.9}
      - {wave: white_noise, volume_db: -37, filter: {type: bandpass, cutoff_hz: 2200, q: 0.9}}
