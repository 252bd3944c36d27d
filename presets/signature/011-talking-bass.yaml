name: Talking bass
category: bass
description: Says "yow" on every note. The mod wheel makes it chatter
mode: legato
portamento: {enabled: true, time_s: 0.05, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -3.5
layers:
  - engine: formant
    voice: bass
    vowels: [i, a, o, u]
    loop: true
    modulator: gaussian  # steep skirts leave deep gaps between the formants, which makes the vowels stand out
    tilt_db: 4
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.003, release_s: 0.06}
    filter: {cutoff_hz: 5000, velocity_octaves: 1.5}
  - engine: add  # formants lie far above a bass note, so a sine carries its weight
    volume_db: -2
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.004, release_s: 0.06}
effects:
  - {type: distortion, shaper: {drive: 0.4}, lowpass_hz: 7000}
envelopes:
  - {name: word, attack_s: 0.22, release_s: 1}
modulation:
  - {source: word, target: layers.0.position, amount: 0.7}
  - {source: wheel, target: layers.0.vowels_per_s, amount: 16}
