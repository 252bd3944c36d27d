format: 1
name: Robot choir
category: voices
description: "A vocoder that sings \"we are Halosynth\" on any chord. The mod wheel slows it to a standstill"
volume_db: -7.5
controllers:
  mod_wheel: {}
layers:
  - engine: formant
    amp_envelope: {release_s: 0.12}
    filter: {type: lowpass, cutoff_hz: 12000, velocity_octaves: 2.5}
    recording: "factory:we-are-halosynth.flac"
    loop: true
    noise: 0.01
effects:
  - {type: chorus, preset: ensemble, mix: 0.35}
modulation:
  - {target: layers.0.speed, amount: -1}
