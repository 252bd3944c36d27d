name: Oboe
category: winds
description: A plaintive double reed, whose overtones are stronger than its fundamental
volume_db: -1
layers:
  - engine: add
    resonance:  # the narrow cone's two formants, near 1.1 and 3 kHz
      points: [[230, -14], [520, -9], [750, -4], [1100, 11], [1500, 8], [2000, -2], [3000, 3], [4000, -7], [6000, -17], [12000, -32]]
    amp_envelope: {attack_s: 0.025, release_s: 0.15}
    pitch_envelope: {start_cents: 12, attack_s: 0.03}  # the tongue leaves the reed pinched
    pitch_lfo: {rate_hz: 5.7, depth_cents: 8, delay_s: 0.15, fade_in_s: 0.4, depth_randomness: 0.3, rate_randomness_octaves: 0.12}
    filter: {cutoff_hz: 5600, q: 0.55, key_tracking: 0.25, velocity_octaves: 2}
    filter_envelope: {start_octaves: -1.2, attack_s: 0.03}
    voices:
      - {wave: saw, level_randomness: 0.08}
      - {wave: white_noise, volume_db: -42, filter: {type: bandpass, cutoff_hz: 2000, q: 1}}
modulation:  # the vibrato comes from the breath, so the level swings with it
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.1}
