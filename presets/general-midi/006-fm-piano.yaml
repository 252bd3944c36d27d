name: FM piano
category: keys
description: The glassy digital ballad piano, from two pairs of operators
volume_db: -8
layers:
  - engine: add
    velocity_sensing: 2.15
    amp_envelope: {attack_s: 0.001, decay_s: 5.5, sustain: 0, release_s: 0.25, stretch: 0.45}
    filter: {cutoff_hz: 9000, q: 0.5, velocity_octaves: 1}
    voices:
      - detune_cents: -3  # the body: harder playing gives more harmonics
        pan: -0.3
        modulator:
          index_rad: 1.9
          depth_tracking: -0.45
          velocity_sensing: 1.4
          amp_envelope: {attack_s: 0, decay_s: 3, sustain: 0.25}
      - detune_cents: 3   # the glass: a high ratio puts a pair of partials far above the fundamental
        pan: 0.3
        volume_db: -4
        modulator:
          ratio: 14
          index_rad: 0.8
          depth_tracking: -0.6
          velocity_sensing: 1.5
          amp_envelope: {attack_s: 0, decay_s: 1.3, sustain: 0, stretch: 0.4}
