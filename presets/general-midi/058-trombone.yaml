name: Trombone
category: brass
description: A tenor trombone, broad in the middle, with a rasp on hard low notes
volume_db: -6
layers:
  - engine: add
    resonance:  # a tube twice the trumpet's has its formant an octave lower, and radiates little of a low fundamental
      points: [[75, -40], [190, -19], [380, -4], [560, 0], [850, -2], [1500, 2], [2400, 0], [5000, -9], [9000, -22]]
    amp_envelope: {attack_s: 0.035, decay_s: 0.4, sustain: 0.85, release_s: 0.17, stretch: 0.2}
    pitch_envelope: {start_cents: -45, attack_s: 0.05, stretch: 0.3}
    pitch_lfo: {rate_hz: 4.9, depth_cents: 3, delay_s: 0.5, fade_in_s: 0.8}  # of the slide, and so slow
    filter: {cutoff_hz: 1150, q: 0.6, key_tracking: -0.1, velocity_octaves: 2.8, velocity_sensing: 1.3}
    filter_envelope:
      {start_octaves: -2, attack_s: 0.07, peak_octaves: 0.45, decay_s: 0.3, release_s: 0.13, end_octaves: -1.5}
    voices:
      - wave: saw
        level_randomness: 0.1
        pitch_lfo: {shape: random, rate_hz: 4, depth_cents: 3, smoothing_hz: 5}  # the lips waver
modulation:
  - {source: key, target: layers.0.volume_db, amount: 2}  # high notes take more pressure
  - {source: expression, target: layers.0.filter.cutoff_hz, octaves: 1}  # a swell brightens; it rests at full
