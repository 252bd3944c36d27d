name: Canyon flute
category: winds
description: A low wooden flute, half air, with an echo from far away. Overlap notes to slur; play hard to spit
mode: legato
portamento: {enabled: true, time_s: 0.04, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 35, cutoff_octaves: 0.5}
volume_db: -5.5
layers:
  - engine: add
    name: pipe  # a steady core, as bands of noise alone would fade in and out under a melody
    voices: [{harmonics: [1, 0.14, 0.24, 0.04, 0.06, 0.01, 0.015]}]
    amp_envelope: {attack_s: 0.08, release_s: 0.2}
    amp_lfo: {rate_hz: 4.7, depth: 0.25, delay_s: 0.35, fade_in_s: 0.8}  # a flute's vibrato is mostly in the breath
    pitch_envelope: &scoop {start_cents: -50, attack_s: 0.09, release_s: 0.2, end_cents: -35}
    pitch_lfo: &vibrato {rate_hz: 4.7, depth_cents: 10, delay_s: 0.35, fade_in_s: 0.8}
    filter: {cutoff_hz: 3000, key_tracking: 0.7, velocity_octaves: 2}
  - engine: sub
    name: air  # the pipe's own resonances, blown with noise
    harmonics: [0.7, 0.6, 1, 0.45, 0.6, 0.3, 0.35, 0.2, 0.2, 0.15, 0.12, 0.1]
    bandwidth_cents: 55
    bandwidth_scale: 0.5
    bandwidth_envelope: {start_octaves: 2.5, attack_s: 0.12}
    stages: 1
    volume_db: -1
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, decay_s: 0.25, sustain: 0.22, release_s: 0.25}
    pitch_envelope: *scoop
    pitch_lfo: *vibrato
    filter: {cutoff_hz: 6000, key_tracking: 0.4, velocity_octaves: 1.5}
effects:
  - {type: echo, preset: canyon, delay_s: 0.55, feedback: 0.4, mix: 0.2}
  - {type: hall, time_s: 3.5, mix: 0.25}
