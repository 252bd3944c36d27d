name: FM bass
category: bass
description: A solid, rubbery digital bass with a knock at the front
volume_db: -7  # above the common level: so dark a tone needs it in a mix
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, decay_s: 0.5, sustain: 0.6, release_s: 0.05}
    filter: {cutoff_hz: 2600, q: 0.6, key_tracking: 0.3, velocity_octaves: 1.5}
    voices:
      - harmonics: [1, 0.3]   # the weight, which no modulation thins
      - volume_db: -5         # the growl: sidebands on harmonics 2, 4, 5, 7..., and none at 0 Hz
        antialias: false      # in a bass's range they lie far below half the sample rate
        modulator:
          ratio: 3
          index_rad: 4.5
          velocity_sensing: 0.8
          amp_envelope: {attack_s: 0, decay_s: 0.22, sustain: 0.28}
