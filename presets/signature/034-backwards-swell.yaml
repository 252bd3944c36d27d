name: Backwards swell
category: texture
description: A struck string in reverse, which arrives after one second on every key; the wheel hurries it
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -4
layers:
  - engine: sample
    file: factory:backwards-string.flac
    method: psola  # resampled, the notes of a chord would arrive one by one
    root_key: 57
    speed: 1.3
    loop: false  # a loop would hold the arrival for as long as the key
    pan_randomness: 0.4
    amp_envelope: {attack_s: 0.02, release_s: 0.25}
    filter: {cutoff_hz: 8000, velocity_octaves: 3}
effects:
  - {type: echo, delay_s: 0.375, feedback: 0.4, mix: 0.25}
  - {type: reverb, time_s: 2.5, mix: 0.25}
modulation:
  - {source: wheel, target: layers.0.speed, octaves: 2}
  - {source: key, target: layers.0.formant_semitones, amount: 8}  # a shorter string is brighter
