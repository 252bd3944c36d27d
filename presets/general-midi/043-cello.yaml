name: Cello
category: strings
description: A solo cello, with a woody C string and a singing A
volume_db: -8.5
layers:
  - engine: add
    resonance:  # air at 100 Hz, the top plate at 190 Hz, a hollow near 1 kHz, then the bridge
      points: [[62, -26], [100, -2], [130, -5], [190, 4], [270, -7], [400, 1], [600, 0], [900, -6], [1500, -1],
               [2200, 2], [3000, -3], [5000, -11], [9000, -24]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.2, release_s: 0.33, stretch: 0.2}  # heavy strings start late and ring on
    amp_lfo: {shape: random, rate_hz: 1.6, depth: 0.15, smoothing_hz: 2}  # no arm is quite steady
    pitch_envelope: {start_cents: -12, attack_s: 0.08}
    pitch_lfo: {rate_hz: 5.6, depth_cents: 17, delay_s: 0.15, fade_in_s: 0.4, depth_randomness: 0.3,
                rate_randomness_octaves: 0.15, stretch: 0.05}
    filter: {cutoff_hz: 7000, q: 0.5, key_tracking: 0.8, velocity_octaves: 1.9}
    voices:
      - {wave: saw, spectrum_adjustment: {power: 0.8}, level_randomness: 0.2}
      - wave: pink_noise  # the bow catches
        volume_db: -13
        amp_envelope: {attack_s: 0, decay_s: 0.3, sustain: 0.15, release_s: 0.1}
        filter: {type: bandpass, cutoff_hz: 1400, q: 0.8}
effects:
  - type: eq  # the plates' narrow modes, over which vibrato moves the harmonics
    bands: [{frequency_hz: 570, gain_db: 4, q: 12}, {frequency_hz: 760, gain_db: -7, q: 14},
            {frequency_hz: 1080, gain_db: 5, q: 16}, {frequency_hz: 1370, gain_db: -7, q: 18},
            {frequency_hz: 1700, gain_db: 5, q: 18}, {frequency_hz: 2020, gain_db: -7, q: 18},
            {frequency_hz: 2520, gain_db: 5, q: 16}]
modulation:
  - {source: velocity, target: layers.0.amp_envelope.attack_s, octaves: -2}
  # The level pulses with the vibrato, by about a decibel.
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1}
