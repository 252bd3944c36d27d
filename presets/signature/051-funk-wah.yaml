name: Funk wah
category: plucked
description: A bright string through an auto-wah, which quacks the more the harder you play; the wheel is the pedal
volume_db: -6.5
controllers:
  mod_wheel: {vibrato_cents: 0}
layers:
  - engine: add
    voices: [{wave: saw}, {wave: square, detune_cents: 3, volume_db: -8}]
    amp_envelope: {attack_s: 0.002, decay_s: 3, sustain: 0, release_s: 0.07}
    filter: {cutoff_hz: 5000, velocity_octaves: 1.5}
effects:
  # The wah comes first, as it needs the accents that the compressor evens out.
  - {type: auto_wah, preset: funk, open_db: -19}
  - {type: compressor, preset: glue, threshold_db: -16, attack_ms: 0.5}
  - {type: hall, preset: room, mix: 0.15}
modulation:
  - {source: wheel, target: effects.0.pedal, amount: 1}
  - {source: key, target: layers.0.volume_db, amount: -2}  # the wah takes more from low notes
