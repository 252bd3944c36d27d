name: Violin
category: strings
description: A solo violin, whose bow bites harder and sooner the harder you play
volume_db: -9
layers:
  - engine: add
    resonance:  # air at 280 Hz, plates near 500 Hz, the bridge near 2.5 kHz; the low G has next to no fundamental
      points: [[190, -26], [280, -2], [340, -7], [400, -1], [520, 0], [680, -6], [1000, 0], [1400, -5], [2400, 4],
               [3600, 3], [5000, -3], [8000, -7], [14000, -14]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.2, release_s: 0.3}
    amp_lfo: {shape: random, rate_hz: 1.6, depth: 0.15, smoothing_hz: 2}  # no arm is quite steady
    pitch_envelope: {start_cents: -14, attack_s: 0.06}
    pitch_lfo: {rate_hz: 6.2, depth_cents: 19, delay_s: 0.12, fade_in_s: 0.35, depth_randomness: 0.3,
                rate_randomness_octaves: 0.15}
    filter: {cutoff_hz: 6000, q: 0.5, key_tracking: 0.9, velocity_octaves: 1.8, ceiling_hz: 11000}
    voices:
      - {wave: saw, spectrum_adjustment: {power: 0.8}, level_randomness: 0.2}  # stick and slip make a saw at the bridge
      - wave: white_noise  # rosin scrapes until the string has settled
        volume_db: -17
        amp_envelope: {attack_s: 0, decay_s: 0.25, sustain: 0.25, release_s: 0.1}
        filter: {type: bandpass, cutoff_hz: 2800, q: 1}
effects:
  - type: eq  # the body's narrow modes: vibrato carries each harmonic over them, so each swells in its own time
    bands: [{frequency_hz: 1130, gain_db: 5, q: 12}, {frequency_hz: 1650, gain_db: -7, q: 14},
            {frequency_hz: 2030, gain_db: 5, q: 16}, {frequency_hz: 2500, gain_db: -7, q: 18},
            {frequency_hz: 2850, gain_db: 5, q: 18}, {frequency_hz: 3400, gain_db: -8, q: 18},
            {frequency_hz: 4050, gain_db: 5, q: 18}, {frequency_hz: 4850, gain_db: -8, q: 14}]
modulation:
  - {source: velocity, target: layers.0.amp_envelope.attack_s, octaves: -2}
  # The level pulses with the vibrato, by about a decibel.
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.3}
