name: New age pad
category: pad
description: A small glass bell over a soft, slowly fading haze
volume_db: -9
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 20
    volume_db: -3
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.12, decay_s: 4, sustain: 0.18, release_s: 2.2}
    filter: {cutoff_hz: 4500, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.4}
    filter_envelope: {sustain_octaves: -0.8, decay_s: 3, end_octaves: -1.5, release_s: 1.8}
  - engine: modal
    name: bell  # tuned to octaves and a twelfth, so that chords stay sweet; only the brief top mode clashes
    modes: [[1, 0, 1], [2, -5, 0.8], [4, -5, 0.5], [6, -12, 0.4], [8, -9, 0.3], [16.1, -13, 0.2], [21.4, -16, 0.1]]
    decay_s: 3.5
    treble_decay_s: 8
    stereo_spread: 0.5
    mallet: {cutoff_hz: 9000, q: 0.6, velocity_octaves: 2}
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, release_s: 1.8}
