name: Applause
category: effects
description: A few pairs of hands close by, and a full house behind them
controllers:
  mod_wheel: {level_db: 4, cutoff_octaves: 1}  # an ovation
volume_db: -5
layers:
  - engine: add
    name: the front row
    volume_db: 6
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.35, release_s: 1.5}
    filter: {cutoff_hz: 8000, q: 0.5, velocity_octaves: 1.5}
    voices:  # a clap is a burst of noise in the hollow of the palms; cupped hands are lower than flat ones
      - &hands
        wave: white_noise
        pan: -0.7
        filter: {type: bandpass, cutoff_hz: 850, q: 3}
        amp_lfo: {rate_hz: 26, shape: fast_decay, depth: 1, start: random, rate_randomness_octaves: 1.5}
      - {<<: *hands, pan: 0.7, filter: {type: bandpass, cutoff_hz: 1150, q: 3}}
      - {<<: *hands, pan: -0.3, filter: {type: bandpass, cutoff_hz: 1600, q: 2.5}}
      - {<<: *hands, pan: 0.3, volume_db: -2, filter: {type: bandpass, cutoff_hz: 2400, q: 1.8}}
  - engine: sub
    name: the house
    key_tracking: 0.25
    reference_hz: 1000
    bend_scale: 4
    harmonics: [1, 0.8, 0.4]
    bandwidth_cents: 1300
    volume_db: -6
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.7, release_s: 1.8}
    amp_lfo: {rate_hz: 45, shape: random, depth: 0.4}
    filter: {cutoff_hz: 6000, q: 0.5, velocity_octaves: 1.5}
modulation:
  - {source: bend, target: layers.0.filter.cutoff_hz, octaves: 2}
