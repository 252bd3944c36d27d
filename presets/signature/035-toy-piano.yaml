name: Toy piano
category: mallets
description: Plastic hammers on steel rods, in a wooden case that knocks
volume_db: -8
layers:
  - engine: sample
    root_key: 72
    one_shot: true  # it has no dampers
    zones:
      - {file: "factory:toy-piano-soft.flac", velocities: [0, 69]}
      - {file: "factory:toy-piano-hard-1.flac", velocities: [70, 127]}  # these two take turns
      - {file: "factory:toy-piano-hard-2.flac", velocities: [70, 127]}
    filter: {cutoff_hz: 7000, key_tracking: 0.5, velocity_octaves: 1}
  - engine: sample
    file: factory:toy-piano-knock.flac
    pitched: false  # the case is the same under every key
    one_shot: true
    volume_db: -12
    filter: {cutoff_hz: 3000}
effects:
  - {type: reverb, time_s: 0.7, mix: 0.12}
