name: Alleluia
category: voices
description: Every key sings the word at the same pace, and holds its last vowel; the wheel stops it on any syllable
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -10.5
layers:
  - &singer
    engine: sample
    file: factory:alleluia.flac
    method: psola  # a chord keeps its words together, and its vowels
    root_key: 57
    loop_start_s: 1.7
    loop_end_s: 1.95
    pan: -0.4
    pitch_lfo: {rate_hz: 5.3, depth_cents: 14, start: random, fade_in_s: 0.7}
    amp_envelope: {attack_s: 0.04, release_s: 0.35}
    filter: {cutoff_hz: 6000, velocity_octaves: 2}
  - <<: *singer  # a second singer, with a longer throat, a little behind
    formant_semitones: -1.5
    speed: 0.96
    volume_db: -7
    pan: 0.7
    pitch_lfo: {rate_hz: 4.7, depth_cents: 11, start: random}
effects:
  - {type: reverb, time_s: 2.6, mix: 0.25}
modulation:
  - {source: wheel, target: layers.0.speed, amount: -1}
  - {source: wheel, target: layers.1.speed, amount: -0.96}
