name: Viola
category: strings
description: A solo viola, veiled below and reedy above
volume_db: -8.5
layers:
  - engine: add
    resonance:  # too small a body for its tuning: the C string lives on its third harmonic, and the middle is nasal
      points: [[130, -30], [225, -3], [280, -9], [380, 3], [480, -2], [620, 2], [850, -4], [1250, 1], [1750, 7],
               [2400, 5], [3200, -1], [5000, -8], [10000, -17]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.24, release_s: 0.24}
    amp_lfo: {shape: random, rate_hz: 1.6, depth: 0.15, smoothing_hz: 2}  # no arm is quite steady
    pitch_envelope: {start_cents: -10, attack_s: 0.08}
    pitch_lfo: {rate_hz: 5.8, depth_cents: 16, delay_s: 0.15, fade_in_s: 0.4, depth_randomness: 0.3,
                rate_randomness_octaves: 0.15}
    filter: {cutoff_hz: 6500, q: 0.5, key_tracking: 1, velocity_octaves: 1.8}
    filter_envelope: {start_octaves: -1, attack_s: 0.1}  # thicker strings are slower to find their overtones
    voices:
      - {wave: saw, spectrum_adjustment: {power: 0.8}, level_randomness: 0.2}
      - wave: white_noise  # the bow's hair
        volume_db: -16
        amp_envelope: {attack_s: 0, decay_s: 0.3, sustain: 0.22, release_s: 0.1}
        filter: {type: bandpass, cutoff_hz: 1900, q: 1.2}
effects:
  - type: eq  # narrow modes of the wood, which turn vibrato into a shimmer of the harmonics
    bands: [{frequency_hz: 950, gain_db: -6, q: 12}, {frequency_hz: 1250, gain_db: 5, q: 14},
            {frequency_hz: 1530, gain_db: -7, q: 16}, {frequency_hz: 1900, gain_db: 4, q: 18},
            {frequency_hz: 2230, gain_db: -7, q: 18}, {frequency_hz: 2720, gain_db: 5, q: 16}]
modulation:
  - {source: velocity, target: layers.0.amp_envelope.attack_s, octaves: -2}
  # The level pulses with the vibrato, by about a decibel.
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.1}
