name: Talk box
category: lead
description: A bright lead that says "why" as it goes. The mod wheel closes its mouth again
mode: legato
portamento: {enabled: true, time_s: 0.07, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 15}
volume_db: -11.5
layers:
  - engine: formant
    vowels: [u, o, a, ae, e, i]
    carrier: windowed  # always a few harmonics wide, so high notes keep their buzz
    bandwidth_factor: 1.5
    tilt_db: 2
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.004, release_s: 0.08}
    pitch_lfo: {rate_hz: 6, depth_cents: 14, delay_s: 0.35, fade_in_s: 0.4}
    filter: {cutoff_hz: 6000}
effects:
  - {type: echo, sync: 1/8., feedback: 0.3, damping_hz: 3000, mix: 0.15}
envelopes:
  - {name: word, attack_s: 0.4, release_s: 0.15}
modulation:
  - {source: word, target: layers.0.position, amount: 0.85}
  - {source: wheel, target: layers.0.position, amount: -0.85}
  - {source: velocity, target: layers.0.tilt_db, amount: 4}
