name: Bell to voice
category: pad
description: An FM chime whose sidebands draw together until a child is singing
volume_db: -7.5
layers:
  - engine: formant
    voice: child
    vowels: [e, o]
    modulator: fm  # wide, it has the ragged sidebands of struck metal; narrow, it is a vowel like any other
    bandwidth_factor: 0.8
    vowels_per_s: 0.6
    pan_randomness: 0.5
    amp_envelope: {points: [[0, 0], [0.002, 1], [0.6, 0.3], [1.2, 0.65], [1.2, 0]], sustain_point: 3}
    # It is the vibrato that makes the ear hear a voice.
    pitch_lfo: {rate_hz: 5.6, depth_cents: 24, delay_s: 0.9, fade_in_s: 1, rate_randomness_octaves: 0.15}
    filter: {cutoff_hz: 12000, velocity_octaves: 2}
effects:
  - {type: hall, time_s: 3.5, mix: 0.28}
envelopes:
  - {name: strike, attack_s: 0, decay_s: 1.6, sustain: 0, release_s: 1}
modulation:
  - {source: strike, target: layers.0.bandwidth_factor, amount: 12}
  - {source: strike, target: layers.0.tilt_db, amount: 4}
