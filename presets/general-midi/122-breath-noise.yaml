name: Breath noise
category: effects
description: A puff of air across a flute, too weak to start the tone
controllers:
  mod_wheel: {vibrato_cents: 80, cutoff_octaves: 1}
volume_db: -2.5
layers:
  - engine: sub
    name: the tube's resonances
    harmonics: [1, 0.8, 0.6, 0.45, 0.3, 0.2]
    bandwidth_cents: 90
    stages: 1
    volume_db: -5
    velocity_sensing: 1.75
    amp_envelope: &puff {attack_s: 0.05, decay_s: 0.7, sustain: 0, release_s: 0.25}
    filter: {cutoff_hz: 4000, velocity_octaves: 1.5}
  - engine: add
    name: the lips
    velocity_sensing: 1.75
    amp_envelope: *puff
    filter: {cutoff_hz: 6500, q: 0.5, velocity_octaves: 1.5}
    voices: [{wave: white_noise, filter: {type: bandpass, cutoff_hz: 2800, q: 0.9, key_tracking: 0.3}}]
