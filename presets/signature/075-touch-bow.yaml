name: Touch bow
category: strings
description: For MPE. A bowed string under each finger; pressure is the bow's weight, and sliding up nears the bridge
controllers:
  cutoff_octaves: 0.8
  channel_pressure: &weight {level_db: 8, cutoff_octaves: 1.6}  # no vibrato: rock the finger for that
  key_pressure: *weight
volume_db: -10
layers:
  - engine: add
    velocity_sensing: 0.8
    resonance:  # a body between a cello's and a viola's
      points: [[60, -12], [120, 0], [220, 2], [310, -5], [430, 2], [800, -5], [1300, 0], [2200, 4], [4000, -4],
               [10000, -18]]
    amp_envelope: {attack_s: 0.09, release_s: 0.4}
    pitch_lfo: {rate_hz: 5.7}
    filter: {cutoff_hz: 2400, q: 0.55, key_tracking: 0.4, velocity_octaves: 1.2}
    voices:
      - wave: saw
        pitch_lfo: {shape: random, rate_hz: 16, depth_cents: 3}  # the bow's unsteady grip
        filter: {type: highpass_1pole, cutoff_hz: 110, key_tracking: 1}  # near the bridge, the fundamental gives way
      - {wave: pink_noise, volume_db: -24, filter: {type: bandpass, cutoff_hz: 2200, q: 0.8}}
effects:
  - type: eq  # narrow modes of the body, which every glide passes through
    bands: [{frequency_hz: 640, gain_db: 4, q: 10}, {frequency_hz: 930, gain_db: -7, q: 12},
            {frequency_hz: 1220, gain_db: 5, q: 14}, {frequency_hz: 1640, gain_db: -7, q: 16},
            {frequency_hz: 2050, gain_db: 5, q: 16}, {frequency_hz: 2700, gain_db: -7, q: 16}]
  - {type: hall, preset: chamber, time_s: 2, mix: 0.24}
modulation:
  - {source: timbre, target: layers.0.voices.0.filter.cutoff_hz, octaves: 2.5}
  - {source: timbre, target: layers.0.voices.1.volume_db, amount: 5}
  - {source: timbre, target: layers.0.voices.0.volume_db, amount: 5}  # makes up for what the high-pass takes
