name: Alto sax
category: winds
description: Round when blown softly, with a reedy edge when pushed
volume_db: -8.5
layers:
  - engine: add
    resonance:  # the cone's peak near 600 Hz, a dip above the tone holes' cutoff, then the mouthpiece's edge
      points: [[130, -17], [270, -1], [600, 5], [950, 6], [1450, -1], [2100, 11],
               [2500, 3], [3200, 7], [4200, 0], [6500, -5], [12000, -20]]
    amp_envelope: {attack_s: 0.025, decay_s: 0.5, sustain: 0.88, release_s: 0.14}
    pitch_envelope: {start_cents: -35, attack_s: 0.05}  # the lip comes up to the note
    # The jaw's vibrato moves pitch, level and colour together.
    pitch_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.65, depth_cents: 14, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.65, depth: 0.2, depth_randomness: 0.5}
    filter_lfo: {rate_hz: 5.1, stretch: 0.06, fade_in_s: 0.65, depth_octaves: 0.35}
    # Blown softly, the reed no longer slaps shut, and the overtones sink together.
    filter: {type: lowpass_1pole, cutoff_hz: 6500, key_tracking: 0.2, velocity_octaves: 4.5}
    filter_envelope: {start_octaves: -2, attack_s: 0.045}
    voices:
      - {wave: saw, level_randomness: 0.1}
      - {wave: white_noise, volume_db: -34, bypass_filter: true, filter: {type: bandpass, cutoff_hz: 1700, q: 0.9}}
