name: Metallic pad
category: pad
description: A sheet of metal that swells, shimmers and sinks back
volume_db: -7.5
layers:
  - engine: pad
    harmonics: [0.8, 1, 0.2, 0.12, 0.06, 0.04]  # the octave leads, as in a thin wire
    bandwidth_cents: 12
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.4, decay_s: 2.6, sustain: 0.25, release_s: 1.4}
    filter: {cutoff_hz: 4500, q: 0.6, key_tracking: 0.8, velocity_octaves: 1.4}
  - engine: modal
    name: sheet  # its modes are off the harmonic series, and each beats with a twin
    modes: [[4.07, -3, 1], [5.4, -3, 1], [6.8, -5, 1], [8.93, -2, 1], [12.1, 0, 1], [18.6, -4, 0.7], [24.8, -7, 0.6]]
    decay_s: 9
    treble_decay_s: 30
    twin: {detune_cents: 4, level_db: -3, decay_factor: 1.3}
    stereo_spread: 0.9
    volume_db: -10
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.45, release_s: 1.4}
    mallet: {cutoff_hz: 8500, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.8}
