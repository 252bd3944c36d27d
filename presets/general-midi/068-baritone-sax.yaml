name: Baritone sax
category: winds
description: The big horn at the bottom of the section, with a bark and a buzzing reed
volume_db: -9
layers:
  - engine: add
    resonance:  # even this bell is too small for the lowest fundamentals
      points: [[65, -24], [140, 0], [280, 1], [420, 7], [620, -1], [950, 4],
               [1450, 19], [2000, 17], [2600, 9], [3400, 13], [5000, 0], [10000, -18]]
    amp_envelope: {attack_s: 0.018, decay_s: 0.3, sustain: 0.72, release_s: 0.15, stretch: 0.15}  # slower in the bass
    pitch_envelope: {start_cents: -30, attack_s: 0.04}
    pitch_lfo: {rate_hz: 4.6, depth_cents: 7, fade_in_s: 0.8, depth_randomness: 0.4, rate_randomness_octaves: 0.2}
    filter: {type: lowpass_1pole, cutoff_hz: 6000, key_tracking: 0.3, velocity_octaves: 4}
    filter_envelope: {start_octaves: -2, peak_octaves: 0.8, attack_s: 0.03, decay_s: 0.18}  # the bark
    voices:
      - {wave: saw, level_randomness: 0.15, phase_randomness: 0.05}  # scattered phases lower the peaks
      - {wave: white_noise, volume_db: -31, filter: {type: bandpass, cutoff_hz: 1900, q: 0.8}}
      - wave: white_noise  # a large pad thuds shut
        volume_db: -14
        amp_envelope: {attack_s: 0.002, decay_s: 0.09, sustain: 0}
        filter: {type: bandpass, cutoff_hz: 260, q: 3}
