name: Tubular bells
category: mallets
description: Long brass tubes, struck on their caps
volume_db: -5.5
layers:
  - engine: modal
    # A tube's fourth to sixth modes lie near 2 : 3 : 4, and the ear supplies the pitch an octave below them.
    modes: [[0.62, -22, 1.6], [1.22, -12, 1.4], [2, 0, 1], [2.97, 1, 0.7], [4.06, 2, 0.5], [5.3, -2, 0.33],
            [6.65, -9, 0.22], [8.1, -13, 0.15], [9.6, -17, 0.1], [11.2, -20, 0.07], [12.9, -25, 0.05]]
    decay_s: 6.5
    decay_stretch: 0.35
    treble_decay_s: 8
    twin: {detune_cents: 2.5, level_db: -9, decay_factor: 1}
    stereo_spread: 0.5
    mallet: {cutoff_hz: 5500, q: 0.5, key_tracking: 0.5, velocity_octaves: 2}
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0, release_s: 4}
