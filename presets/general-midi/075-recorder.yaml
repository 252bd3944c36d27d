name: Recorder
category: winds
description: A wooden duct flute, plain and sweet, with a chirp as it speaks
volume_db: -8
layers:
  - engine: add
    resonance:
      points: [[1800, 0], [3500, -9], [7000, -18]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.018, decay_s: 0.35, sustain: 0.8, release_s: 0.11}
    pitch_envelope: {start_cents: -20, attack_s: 0.025, end_cents: -35, release_s: 0.1}  # no lips correct the pitch
    pitch_lfo: {rate_hz: 5, depth_cents: 3, depth_randomness: 0.7, rate_randomness_octaves: 0.4}
    filter: {cutoff_hz: 4500, q: 0.6, key_tracking: 0.7, velocity_octaves: 2}
    voices:
      # The windway aims the jet squarely at the edge, which favours odd harmonics.
      - {harmonics: [1, 0.11, 0.19, 0.07, 0.055, 0.018, 0.025, 0.008], level_randomness: 0.1}
      - wave: white_noise  # a higher mode rings for a moment before the fundamental takes over
        volume_db: -9
        amp_envelope: {attack_s: 0.002, decay_s: 0.12, sustain: 0}
        filter: {type: bandpass, cutoff_hz: 1380, q: 18, key_tracking: 1}
      - {wave: white_noise, volume_db: -35, filter: {type: bandpass, cutoff_hz: 2000, q: 0.9}}
