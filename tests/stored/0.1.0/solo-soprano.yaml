format: 1
name: Solo soprano
category: voices
description: "One high voice in a hall. The mod wheel rounds her \"ah\" to \"oo\""
volume_db: -9
mode: legato
portamento: {enabled: true, time_s: 0.09, between: overlapping}
controllers:
  mod_wheel: {}
layers:
  - engine: formant
    amp_envelope: {attack_s: 0.12, release_s: 0.25}
    pitch_envelope: {attack_s: 0.11, start_cents: -45}
    pitch_lfo:
      rate_hz: 6
      delay_s: 0.2
      fade_in_s: 0.6
      depth_randomness: 0.25
      rate_randomness_octaves: 0.12
      depth_cents: 38
    filter: {type: lowpass, cutoff_hz: 7000}
    vowels: [a, o, u]
    voice: soprano
    noise: 0.12
    bandwidth_factor: 1.6
    tilt_db: -6
    noise_above_hz: 3000
effects:
  - {type: hall, mix: 0.22}
modulation:
  - {target: layers.0.position, amount: 1}
  - {source: velocity, target: layers.0.tilt_db, amount: 6}
