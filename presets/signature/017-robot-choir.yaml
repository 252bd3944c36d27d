name: Robot choir
category: voices
description: A vocoder that sings "we are Halosynth" on any chord. The mod wheel slows it to a standstill
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -7.5
layers:
  - engine: formant
    recording: factory:we-are-halosynth.flac  # or the path of any speech of your own
    loop: true
    noise: 0.01
    amp_envelope: {attack_s: 0.005, release_s: 0.12}
    filter: {cutoff_hz: 12000, velocity_octaves: 2.5}
effects:
  - {type: chorus, preset: ensemble, mix: 0.35}
modulation:
  - {source: wheel, target: layers.0.speed, amount: -1}
