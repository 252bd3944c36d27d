name: Grand piano
category: keys
description: A concert grand, with stiff strings, felt hammers and a long aftersound
volume_db: -10
layers:
  - engine: modal
    name: strings
    count: 96
    slope_db: -7
    strike_position: 0.122  # the hammer's place leaves the eighth partial weak
    stiffness: 0.0007
    decay_s: 2.1            # the unison's strings first swing together, and lose their energy fast,
    twin: {detune_cents: 0.9, level_db: -13, decay_factor: 5, count: 24}  # then against each other, and ring on
    decay_stretch: 0.85
    treble_decay_s: 3.2
    resonance:              # the soundboard is too small for the lowest fundamentals
      points: [[30, -32], [60, -14], [110, -5], [260, 0], [450, -1], [850, -5], [1900, 2], [4000, 3], [10000, -8]]
    unevenness_db: 3.5
    stereo_spread: 0.5
    mallet: {cutoff_hz: 6500, q: 0.55, key_tracking: 0.2, velocity_octaves: 4, velocity_sensing: 1}  # felt hardens
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0, release_s: 0.28, stretch: 0.2}  # dampers
  - engine: modal
    name: knock  # of key and case, the same on every key, so it stands out in the treble
    body: plate
    count: 32
    top_ratio: 36
    key_tracking: 0.1
    reference_hz: 75
    slope_db: -4
    decay_s: 0.7
    treble_decay_s: 0.1
    decay_stretch: 0
    stereo_spread: 0.7
    volume_db: -17
    velocity_sensing: 1.75
    amp_envelope: {points: [[0, 1], [0.2, 1], [0.2, 0]], forced_release: false}
