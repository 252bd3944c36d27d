name: Alto sax
category: winds
description: Round when blown softly, with a reedy edge when pushed
volume_db: -0.5
layers:
  - engine: add
    resonance:  # the cone's peak near 600 Hz, a dip above the tone holes' cutoff, then the mouthpiece's edge
      points: [[130, -12], [270, -1], [600, 5], [1000, 4], [1450, 0], [2100, 12], [2500, 3], [3200, 7], [4200, 0], [6500, -5], [12000, -20]]
    amp_envelope: {attack_s: 0.025, decay_s: 0.5, sustain: 0.88, release_s: 0.14}
    pitch_envelope: {start_cents: -35, attack_s: 0.05}  # the lip comes up to the note
    pitch_lfo: {rate_hz: 5.3, depth_cents: 13, delay_s: 0.25, fade_in_s: 0.5, depth_randomness: 0.3, rate_randomness_octaves: 0.15}
    # Blown softly, the reed no longer slaps shut, and the overtones sink together.
    filter: {type: lowpass_1pole, cutoff_hz: 6500, key_tracking: 0.2, velocity_octaves: 4.2}
    filter_envelope: {start_octaves: -2, attack_s: 0.045}
    voices:
      - {wave: saw, level_randomness: 0.1}
      - {wave: white_noise, volume_db: -36, bypass_filter: true, filter: {type: bandpass, cutoff_hz: 2400, q: 0.8}}
modulation:  # the jaw's vibrato moves the colour with the pitch
  - {source: layers.0.pitch_lfo, target: layers.0.filter.cutoff_hz, octaves: 0.35}
