name: Wind harp
category: pad
description: Strings that only the wind plays; each gust finds other overtones. The mod wheel raises a storm
controllers:
  mod_wheel: {vibrato_cents: 0, cutoff_octaves: 0.7}
lfos:
  - {name: gust, shape: random, rate_hz: 0.35, smoothing_hz: 0.5, start: random}
volume_db: -9.5
layers:
  - engine: sub
    name: strings
    # The narrowest bands wander for seconds, each in its own way, so the overtones take turns.
    harmonics: [1, 0.8, 0.7, 0.6, 0.4, 0.45, 0.15, 0.35, 0.2, 0.15, 0.05, 0.15]
    bandwidth_cents: 3
    bandwidth_scale: -0.6
    bandwidth_envelope: {start_octaves: 5, attack_s: 0.9, release_s: 3, end_octaves: 3}  # out of the air, and back
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.5, release_s: 3.5}
    filter: {cutoff_hz: 3000, q: 1.2, key_tracking: 0.6, velocity_octaves: 1.5}
  - engine: sub
    name: wind
    harmonics: [0, 1, 0, 0.8, 0, 0, 0, 0.5]
    bandwidth_cents: 400
    volume_db: -19
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.8, release_s: 3}
    filter: {cutoff_hz: 4000, velocity_octaves: 1}
effects:
  - {type: hall, time_s: 5, size: 1.6, mix: 0.35}
modulation:
  - {source: gust, target: layers.0.filter.cutoff_hz, octaves: 0.8}
  - {source: gust, target: layers.1.volume_db, amount: 6}
  - {source: gust, target: layers.1.detune_cents, amount: 400}
  - {source: wheel, target: layers.1.volume_db, amount: 11}
  - {source: wheel, target: layers.0.bandwidth_cents, octaves: 3}
