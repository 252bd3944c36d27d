name: Acid bass
category: bass
description: A squelching ladder filter. Overlap notes to slide; the mod wheel opens it
mode: legato
portamento: {enabled: true, time_s: 0.06, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 0, cutoff_octaves: 2.5}
volume_db: -12
layers:
  - engine: add
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.002, decay_s: 0.8, sustain: 0.6, release_s: 0.05}
    filter: {type: ladder_lowpass, cutoff_hz: 450, q: 8, key_tracking: 0.3, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: 3, peak_octaves: 3, decay_s: 0.25}
    voices:
      - {wave: saw}
effects:
  - {type: distortion, shaper: {drive: 0.6}, lowpass_hz: 6000}
