name: Harmonica
category: organ
description: One small reed between mouth and cupped hands, which flutter as the note is held
volume_db: -8
layers:
  - engine: add
    resonance:  # the mouth's and the hands' cavities
      points: [[130, -8], [450, -6], [900, -5], [1300, -6], [2000, 3], [3200, 2], [4600, 4], [7000, -3], [12000, -10]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.03, decay_s: 0.9, sustain: 0.68, release_s: 0.09, stretch: 0.3}
    amp_lfo: {rate_hz: 5.2, depth: 0.2, delay_s: 0.3, fade_in_s: 0.5}
    pitch_envelope: {start_cents: -35, attack_s: 0.06}  # the player bends into the note
    pitch_lfo: {rate_hz: 5.2}
    filter: {cutoff_hz: 5800, q: 0.8, key_tracking: 0.65, velocity_octaves: 2}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.07}
    filter_lfo: {rate_hz: 5.2, depth_octaves: 0.35, delay_s: 0.3, fade_in_s: 0.5}
    voices:
      - {wave: pulse, shape: 0.24, start_randomness: 0.5}  # puffs of air, with every fourth harmonic weak
      - wave: white_noise  # breath that leaks past it
        volume_db: -26
        amp_envelope: {attack_s: 0.005, decay_s: 0.15, sustain: 0.4}
        filter: {type: bandpass, cutoff_hz: 2800, q: 1.2}
