name: Soft piano
category: keys
description: A mellow struck string that darkens as it fades
volume_db: -9
layers:
  - engine: add
    volume_db: 2
    amp_envelope: {attack_s: 0.001, decay_s: 5, sustain: 0, release_s: 0.2, stretch: 0.5}
    filter: {cutoff_hz: 900, q: 0.5, key_tracking: 0.6, velocity_octaves: 2}
    filter_envelope: {start_octaves: 2.4, peak_octaves: 2.4, decay_s: 1.6, release_s: 0.2, stretch: 0.5}
    voices:
      # The hammer strikes an eighth of the way along the string, so the eighth harmonic is weak.
      - harmonics: [1, 0.7, 0.42, 0.36, 0.22, 0.16, 0.09, 0.02, 0.06, 0.07, 0.06, 0.05, 0.04, 0.03, 0.015]
        volume_db: -2
        pan: -0.15
      - {waveform_of: 0, detune_cents: 1.5, volume_db: -10, pan: 0.4}
      - wave: pink_noise  # the thump of the hammer
        volume_db: -12
        amp_envelope: {attack_s: 0, decay_s: 0.05, sustain: 0}
effects:
  - {type: reverb, time_s: 1.4, mix: 0.14}
