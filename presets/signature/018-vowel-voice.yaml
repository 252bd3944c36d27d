name: Vowel voice
category: voices
description: For MPE. Each finger slides its own note from "oo" to "ee", and presses it from a breath to a shout
controllers:
  mod_wheel: {vibrato_cents: 45}
  key_pressure: {level_db: 6}
  channel_pressure: {level_db: 6}
volume_db: -10.5
layers:
  - engine: formant
    voice: alto
    vowels: [u, o, a, e, i]
    tilt_db: -3
    bandwidth_factor: 1.3
    noise: 0.45
    noise_above_hz: 1400
    velocity_sensing: 1
    pan_randomness: 0.3
    amp_envelope: {attack_s: 0.03, release_s: 0.2}
effects:
  - {type: hall, time_s: 1.4, mix: 0.15}
modulation:
  - {source: timbre, target: layers.0.position, amount: 1}
  - {source: velocity, target: layers.0.tilt_db, amount: 3}
  # Pressed vocal folds close sooner and leak less air.
  - {source: pressure, target: layers.0.tilt_db, amount: 4}
  - {source: pressure, target: layers.0.noise, amount: -0.43}
