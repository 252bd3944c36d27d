name: Steel drums
category: mallets
description: A Trinidad pan, whose octave blooms after the strike
volume_db: -2.5
layers:
  - engine: modal
    # Each dent is hammered until it has its octave and twelfth. Its neighbours and the skirt join in.
    modes: [[1, 0, 1], [2.002, 1, 0.8], [3.005, -8, 0.6], [4.01, -4, 0.6], [5.04, -18, 0.35], [6.03, -12, 0.4],
            [1.5, -22, 0.9], [0.51, -22, 0.15], [2.52, -24, 0.6], [3.37, -23, 0.4], [4.6, -24, 0.3], [7.13, -24, 0.2],
            [8.1, -16, 0.3], [9.4, -29, 0.15], [10.9, -31, 0.1], [12.6, -33, 0.08]]
    decay_s: 1.5
    decay_stretch: 0.5
    unevenness_db: 3
    twin: {detune_cents: 9, level_db: -11, decay_factor: 1.1}
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.004, release_s: 1.2}  # the sticks have rubber tips
    filter: {cutoff_hz: 5500, q: 0.6, key_tracking: 0.8, velocity_octaves: 2.2}
    # The steel is not linear: the fundamental feeds the overtones, which peak some 50 ms late.
    filter_envelope: {start_octaves: -2.2, attack_s: 0.05, forced_release: false}
