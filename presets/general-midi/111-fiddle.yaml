name: Fiddle
category: strings
description: A folk fiddle on steel strings, with a digging bow, a slide into each note and little vibrato
volume_db: -7.5
layers:
  - engine: add
    resonance:  # a violin's air and wood, with the edge of bowing near the bridge
      points: [[190, -24], [285, -4], [350, -8], [450, 3], [700, -4], [1100, 4], [1600, 0], [2100, 5], [3100, 8],
               [4500, 2], [7000, -1], [14000, -10]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.018, decay_s: 0.3, sustain: 0.72, release_s: 0.2}  # every stroke is an accent
    amp_lfo: {shape: random, rate_hz: 3, depth: 0.2, smoothing_hz: 4}
    pitch_envelope: {start_cents: -45, attack_s: 0.055}
    pitch_lfo: {rate_hz: 6.6, depth_cents: 10, delay_s: 0.35, fade_in_s: 0.4, depth_randomness: 0.5,
                rate_randomness_octaves: 0.2}
    filter: {cutoff_hz: 7000, q: 0.6, key_tracking: 0.9, velocity_octaves: 1.6}
    voices:
      - wave: saw
        level_randomness: 0.35
        pitch_lfo: {shape: random, rate_hz: 22, depth_cents: 4}  # no two slips of the string are quite alike
      - wave: white_noise
        volume_db: -14
        amp_envelope: {attack_s: 0, decay_s: 0.14, sustain: 0.15, release_s: 0.08}
        filter: {type: bandpass, cutoff_hz: 3200, q: 1.2}
effects:
  - type: eq  # narrow modes of the body, which colour each slide
    bands: [{frequency_hz: 1260, gain_db: 4, q: 12}, {frequency_hz: 1850, gain_db: -7, q: 14},
            {frequency_hz: 2720, gain_db: 4, q: 16}, {frequency_hz: 3800, gain_db: -7, q: 16}]
