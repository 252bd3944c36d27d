name: Overtone singer
category: texture
description: A frozen drone whose whistle wanders over the harmonics; the wheel and pressure steer it
controllers:
  mod_wheel: {vibrato_cents: 0}
lfos:
  - {name: wander, rate_hz: 0.23}
volume_db: -8
layers:
  - engine: sample
    file: factory:overtones.flac  # the whistle climbs all through it, so a place in it is a harmonic
    method: psola
    root_key: 45
    loop: false
    speed: 0
    position_s: 0.35
    amp_envelope: {attack_s: 0.12, release_s: 0.5}
    filter: {cutoff_hz: 4500, velocity_octaves: 2}
effects:
  - {type: reverb, time_s: 3.5, mix: 0.25}
modulation:
  - {source: wander, target: layers.0.position_s, amount: 0.3}
  - {source: wheel, target: layers.0.position_s, amount: 0.5}
  - {source: pressure, target: layers.0.position_s, amount: 0.3}
