name: Northern lights
category: pad
description: Hold a chord, and a glittering halo rises over its dark bed. The mod wheel brings the halo close
controllers:
  mod_wheel: {vibrato_cents: 0, cutoff_octaves: 1}
volume_db: -8
layers:
  - engine: pad
    name: bed
    wave: saw
    bandwidth_cents: 30
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.15, release_s: 2.5}
    filter: {cutoff_hz: 900, stages: 2, key_tracking: 0.6, velocity_octaves: 1}
  - engine: pad
    name: halo
    harmonics: [0, 0.6, 0, 1, 0, 0.6, 0, 0.9, 0, 0, 0, 0.6, 0, 0, 0, 0.6]  # octaves and fifths keep chords clear
    bandwidth_cents: 22
    bandwidth_scale: 0.4  # narrow bands twinkle where wide ones would hiss
    volume_db: -7
    velocity_sensing: 1.3
    amp_envelope: {attack_s: 1.6, release_s: 3.5}
    filter: {cutoff_hz: 3500, q: 1.5, key_tracking: 0.4, velocity_octaves: 1.5}
    filter_lfo: {rate_hz: 0.17, depth_octaves: 0.9, start: random}
effects:
  - {type: echo, preset: ping_pong, sync: 1/4, feedback: 0.4, mix: 0.2}
  - {type: hall, preset: cloud, time_s: 5, mix: 0.4}
modulation:
  - {source: wheel, target: layers.1.volume_db, amount: 6}
