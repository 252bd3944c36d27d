name: Trumpet
category: brass
description: A B-flat trumpet, round when it is blown softly and blazing when hard
volume_db: -9.5
layers:
  - engine: add
    resonance:  # the bell holds the low partials in, and the mouthpiece's cup rings near 1.2 kHz
      points: [[180, -24], [500, -13], [900, -6], [1250, 0], [1900, 2], [2600, -2], [4800, -1], [12000, -11]]
    amp_envelope: {attack_s: 0.016, decay_s: 0.25, sustain: 0.88, release_s: 0.16, stretch: 0.3}
    pitch_envelope: {points: [[0, -55], [0.022, 10], [0.05, 0]]}  # the lips find the tube's resonance
    pitch_lfo: {rate_hz: 5.6, depth_cents: 6, delay_s: 0.35, fade_in_s: 0.6, rate_randomness_octaves: 0.15}
    filter: {cutoff_hz: 3400, q: 0.6, key_tracking: 0.8, velocity_octaves: 3}  # a loud wave steepens in the bore
    filter_envelope:  # the high partials come last and go first
      {start_octaves: -2, attack_s: 0.035, peak_octaves: 0.3, decay_s: 0.2, release_s: 0.12, end_octaves: -2}
    filter_lfo: {shape: random, rate_hz: 2.5, depth_octaves: 0.12, smoothing_hz: 3}  # no breath is steady
    voices:
      - {wave: saw, level_randomness: 0.1}
      - wave: pink_noise  # the tongue's release, then a trace of breath
        volume_db: -13
        amp_envelope: {attack_s: 0.002, decay_s: 0.09, sustain: 0.08}
        filter: {type: bandpass, cutoff_hz: 1500, q: 1}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1}
  - {source: expression, target: layers.0.filter.cutoff_hz, octaves: 1}  # a swell brightens; it rests at full
