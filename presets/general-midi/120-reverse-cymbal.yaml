name: Reverse cymbal
category: effects
description: A crash on a tape that runs backwards; it swells, brightens and stops
controllers:
  mod_wheel: {vibrato_cents: 60, cutoff_octaves: 1}
volume_db: -4
layers:
  - engine: modal
    key_tracking: 0.5
    reference_hz: 440
    body: plate
    count: 256
    top_ratio: 46
    slope_db: 0
    unevenness_db: 5
    resonance: {points: [[330, -8], [1200, -6], [3200, 0], [6500, 0], [11000, -5], [17000, -14]]}
    twin: {detune_cents: 11, level_db: 0, decay_factor: 1}
    stereo_spread: 0.8
    decay_s: 60  # the modes hold, and the envelopes play their decay in reverse
    treble_decay_s: 1000
    velocity_sensing: 1.75
    amp_envelope: {points: [[0, 0], [0.1, 0.08], [1.1, 1], [0.06, 0]], stretch: 0.25}
    filter: {cutoff_hz: 17000, q: 0.5, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: -2.3, attack_s: 1.2, release_s: 0.1, stretch: 0.25}
