name: Church organ
category: organ
description: A full chorus of principal pipes, crowned by a mixture
controllers: {mod_wheel: {vibrato_cents: 18}}  # the tremulant
volume_db: -14.5
layers:
  - engine: add
    resonance:  # mixtures lie high on low keys and break back on high ones, so their brilliance stays in one place
      points: [[30, -14], [130, -7], [600, -4], [1600, 2], [3000, 0], [5000, -5], [10000, -16]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.06, release_s: 0.8, stretch: 0.2}  # long pipes are slow to speak
    filter: {cutoff_hz: 7000, q: 0.6, key_tracking: 0.3, velocity_octaves: 1.8}
    voices:  # no two ranks are quite in tune, or in the same place
      - {harmonics: [1, 0.4, 0.35, 0.1, 0.2, 0.05, 0.05, 0, 0.04, 0.03], pan: -0.1, volume_db: -1}  # 8' principal
      - harmonics: [0, 1, 0, 0.7, 0, 0.15, 0, 0.1]  # 4' octave and 2' fifteenth
        detune_cents: 2
        pan: 0.45
      - harmonics: [0, 0, 0.5, 0, 0, 0.7, 0, 1, 0, 0, 0, 0.6, 0, 0, 0, 0.5, 0, 0, 0, 0, 0, 0, 0, 0.25]  # mixture
        detune_cents: -2.5
        pan: -0.4
        phase_randomness: 0.5
      - wave: pink_noise  # the chiff, before the jet locks to the pipe
        volume_db: -10
        amp_envelope: {attack_s: 0.005, decay_s: 0.2, sustain: 0}
        filter: {type: bandpass, cutoff_hz: 2200, q: 4, key_tracking: 1}
