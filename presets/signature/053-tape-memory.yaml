name: Tape memory
category: keys
description: Soft keys on a worn tape, swinging from side to side; the wheel lets them drift off into a cloud
volume_db: -5.5
controllers:
  mod_wheel: {vibrato_cents: 0}
layers:
  - engine: add
    voices: [{wave: triangle}, {wave: saw, volume_db: -15}]
    amp_envelope: {attack_s: 0.012, decay_s: 6, sustain: 0, release_s: 0.5}
    filter: {cutoff_hz: 3000, key_tracking: 0.5, velocity_octaves: 2.5}
effects:
  - {type: vibrato, preset: worn_tape, depth_cents: 9}  # an effect, not an LFO: a tape bends all notes together
  - {type: tremolo, preset: suitcase, depth: 0.5}
  - {type: hall, preset: cloud, time_s: 4, mix: 0.25}
modulation:
  - {source: wheel, target: effects.2.mix, amount: 0.45}
  - {source: wheel, target: effects.2.time_s, octaves: 2}
