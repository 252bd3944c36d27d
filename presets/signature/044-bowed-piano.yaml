name: Bowed piano
category: pad
description: A piano's first moments, looped and without the hammer, that drift towards a reed and back
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -8.5
lfos:
  - {name: drift, rate_hz: 0.13}
layers:
  - engine: morph
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: piano-A3-f, loop_s: [0.07, 0.15]}
      - {recording: piano-A4-f, loop_s: [0.07, 0.15]}
      - {recording: sax-C4-p, instrument: 1, loop_s: [0.94, 3.89]}
    instrument: 0.2
    morph_model: formants  # resonances glide to their partners
    speed: 0.1             # the strings' beats become slow swells
    noise: 0
    pan_randomness: 0.6
    amp_envelope: {attack_s: 0.35, release_s: 1.4}
    filter: {cutoff_hz: 4500, velocity_octaves: 2}
effects:
  - {type: chorus, mix: 0.3}
  - {type: hall, time_s: 3.2, mix: 0.3}
modulation:
  - {source: drift, target: layers.0.instrument, amount: 0.2}
  - {source: wheel, target: layers.0.instrument, amount: 0.6}
