name: Timpani
category: mallets
description: Kettledrums, whose air pulls the head's modes into a nearly harmonic series
volume_db: -7.5
layers:
  - engine: modal
    # The ringing modes lie near 2 : 3 : 4 : 5 : 6. Those that move the head's centre radiate well, and are only a thud.
    modes: [[1, 0, 1], [0.62, -2, 0.08], [1.5, -2, 1.1], [1.68, -6, 0.12], [1.98, -6, 1], [2.27, -10, 0.25],
            [2.44, -10, 0.8], [2.66, -12, 0.12], [2.9, -13, 0.6], [3.14, -15, 0.2], [3.36, -16, 0.5], [3.62, -17, 0.15],
            [3.84, -19, 0.35], [4.3, -20, 0.25], [4.77, -22, 0.2], [5.25, -23, 0.15], [5.8, -24, 0.12], [6.4, -25, 0.1],
            [7.1, -26, 0.08], [7.9, -27, 0.07], [8.8, -28, 0.06], [9.9, -30, 0.05], [11.2, -31, 0.04], [13, -33, 0.03]]
    decay_s: 2.6
    decay_stretch: 0.35
    twin: {detune_cents: 7, level_db: -10, decay_factor: 1.2}  # no head is tuned evenly all round
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, release_s: 2.2}
    pitch_envelope: {start_cents: 15, attack_s: 0.1, forced_release: false}  # a blow stretches the head
    mallet: {cutoff_hz: 5000, q: 0.5, key_tracking: 0.6, velocity_octaves: 2.5}
  - engine: add
    name: felt
    volume_db: 1
    velocity_sensing: 2.7
    amp_envelope: {attack_s: 0.002, decay_s: 0.22, sustain: 0, forced_release: false}
    filter: {cutoff_hz: 2400, q: 0.5, velocity_octaves: 2}
    voices: [{wave: pink_noise, filter: {type: highpass, cutoff_hz: 70}}]
