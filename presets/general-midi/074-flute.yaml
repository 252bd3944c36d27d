name: Flute
category: winds
description: A silver concert flute, rich in its low octave and pure above, with breath in the tone
volume_db: -7.5
layers:
  - engine: add
    resonance:  # low fundamentals radiate poorly, and the tube's resonances fade above 2 kHz
      points: [[260, -10], [520, 0], [800, 0], [1150, -4], [1750, 1], [2500, -7], [4500, -13], [10000, -24]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.055, release_s: 0.2, stretch: 0.2}
    pitch_envelope: {start_cents: -14, attack_s: 0.05}
    # The vibrato is a pulse of the breath: louder and brighter as it goes sharp.
    pitch_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.45, depth_cents: 10, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.45, depth: 0.28, depth_randomness: 0.5}
    filter_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.45, depth_octaves: 0.35}
    filter: {cutoff_hz: 6000, q: 0.5, key_tracking: 0.35, velocity_octaves: 2.2}
    filter_envelope: {start_octaves: -1.2, attack_s: 0.07}
    voices:
      - harmonics: [1, 0.36, 0.42, 0.12, 0.19, 0.19, 0.15, 0.08, 0.055, 0.06, 0.05, 0.03, 0.03, 0.025, 0.02, 0.015]
        level_randomness: 0.1
      - wave: white_noise  # the jet's hiss, which is heard before the tone
        volume_db: -20
        bypass_filter: true
        amp_envelope: {attack_s: 0.002, decay_s: 0.13, sustain: 0.28}
        filter: {type: bandpass, cutoff_hz: 1800, q: 0.8, key_tracking: 0.1}
