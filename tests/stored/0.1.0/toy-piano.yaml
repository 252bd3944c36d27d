format: 1
name: Toy piano
category: mallets
description: "Plastic hammers on steel rods, in a wooden case that knocks"
volume_db: -8
layers:
  - engine: sample
    filter: {type: lowpass, cutoff_hz: 7000, key_tracking: 0.5, velocity_octaves: 1}
    root_key: 72
    zones:
      - {file: "factory:toy-piano-soft.flac", velocities: [0, 69]}
      - {file: "factory:toy-piano-hard-1.flac", velocities: [70, 127]}
      - {file: "factory:toy-piano-hard-2.flac", velocities: [70, 127]}
    one_shot: true
  - engine: sample
    volume_db: -12
    filter: {type: lowpass, cutoff_hz: 3000}
    file: "factory:toy-piano-knock.flac"
    pitched: false
    one_shot: true
effects:
  - {type: reverb, mix: 0.12, time_s: 0.7}
