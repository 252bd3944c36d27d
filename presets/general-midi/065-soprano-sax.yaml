name: Soprano sax
category: winds
description: The straight saxophone, sweet and a little nasal, with a singing vibrato
volume_db: -8.5
layers:
  - engine: add
    resonance:  # a short cone: its tone holes stop reflecting near 1.3 kHz, and radiate best there
      points: [[200, -8], [480, -2], [900, 4], [1350, 10], [1750, -2], [2350, 11], [3300, 3], [4600, -7], [9000, -20]]
    amp_envelope: {attack_s: 0.022, decay_s: 0.4, sustain: 0.85, release_s: 0.14}
    pitch_envelope: {start_cents: -25, attack_s: 0.045}  # the lip comes up to the note
    # The jaw's vibrato moves pitch, level and colour together.
    pitch_lfo: {rate_hz: 5.2, stretch: 0.06, fade_in_s: 0.6, depth_cents: 13, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.2, stretch: 0.06, fade_in_s: 0.6, depth: 0.18, depth_randomness: 0.5}
    filter_lfo: {rate_hz: 5.2, stretch: 0.06, fade_in_s: 0.6, depth_octaves: 0.3}
    filter: {type: lowpass_1pole, cutoff_hz: 6000, key_tracking: 0.3, velocity_octaves: 3.6}
    filter_envelope: {start_octaves: -2, attack_s: 0.035}  # overtones build up after the fundamental
    voices:
      - {wave: saw, level_randomness: 0.1}
      - {wave: white_noise, volume_db: -35, filter: {type: bandpass, cutoff_hz: 2800, q: 0.9}}
