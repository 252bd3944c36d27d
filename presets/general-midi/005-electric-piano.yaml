name: Electric piano
category: keys
description: Tines that bark when they are struck hard
volume_db: 4
layers:
  - engine: add
    amp_envelope: {attack_s: 0.002, decay_s: 4.5, sustain: 0, release_s: 0.25, stretch: 0.4}
    filter: {type: lowpass_1pole, cutoff_hz: 4000, key_tracking: 0.8}
    voices:
      - modulator:  # the body: harder playing gives more harmonics
          index_rad: 2.2
          depth_tracking: -0.4
          velocity_sensing: 1.8
          phase: 0.25
          amp_envelope: {attack_s: 0, decay_s: 1.8, sustain: 0.2}
      - harmonics: [0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0.4]  # the tine
        volume_db: -15
        velocity_sensing: 1
        amp_envelope: {attack_s: 0, decay_s: 0.35, sustain: 0}
effects:
  - {type: eq, bands: [{type: highpass, frequency_hz: 25}]}
  - {type: chorus, rate_hz: 0.5, depth_ms: 2.5, mix: 0.3, gain_db: 2}
  - {type: reverb, time_s: 1.5, mix: 0.12}
