format: 1
name: Alleluia
category: voices
description: "Every key sings the word at the same pace, and holds its last vowel; the wheel stops it on any syllable"
volume_db: -10.5
controllers:
  mod_wheel: {}
layers:
  - engine: sample
    pan: -0.4
    amp_envelope: {attack_s: 0.04, release_s: 0.35}
    pitch_lfo: {rate_hz: 5.3, start: random, fade_in_s: 0.7, depth_cents: 14}
    filter: {type: lowpass, cutoff_hz: 6000, velocity_octaves: 2}
    file: "factory:alleluia.flac"
    root_key: 57
    loop_start_s: 1.7
    loop_end_s: 1.95
    method: psola
  - engine: sample
    volume_db: -7
    pan: 0.7
    amp_envelope: {attack_s: 0.04, release_s: 0.35}
    pitch_lfo: {rate_hz: 4.7, start: random, depth_cents: 11}
    filter: {type: lowpass, cutoff_hz: 6000, velocity_octaves: 2}
    file: "factory:alleluia.flac"
    root_key: 57
    loop_start_s: 1.7
    loop_end_s: 1.95
    method: psola
    speed: 0.96
    formant_semitones: -1.5
effects:
  - {type: reverb, time_s: 2.6}
modulation:
  - {target: layers.0.speed, amount: -1}
  - {target: layers.1.speed, amount: -0.96}
