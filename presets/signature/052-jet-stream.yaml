name: Jet stream
category: pad
description: Saws and air under a slow flanger, in a cathedral; the wheel makes the jet scream
volume_db: -1.5
controllers:
  mod_wheel: {vibrato_cents: 0}
layers:
  - engine: add
    voices: [{wave: saw, unison: 3, unison_spread_cents: 14}]
    amp_envelope: {attack_s: 0.35, release_s: 0.9}
    filter: {cutoff_hz: 7000, velocity_octaves: 2}
  - engine: sub  # a comb is heard best on noise, which leaves no gaps between harmonics
    harmonics: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]
    bandwidth_cents: 900
    volume_db: -14
    amp_envelope: {attack_s: 0.8, release_s: 1.2}
    filter: {cutoff_hz: 9000, velocity_octaves: 2}
effects:
  - {type: flanger, preset: jet, feedback: 0.65, depth_ms: 2.5}
  - {type: hall, preset: cathedral, time_s: 4, mix: 0.3}
modulation:
  - {source: wheel, target: effects.0.feedback, amount: 0.27}
