format: 1
name: Sax to piano
category: winds
description: "The mod wheel turns a saxophone into a piano, through instruments that are both"
volume_db: -8.5
controllers:
  mod_wheel: {}
layers:
  - engine: morph
    amp_envelope: {attack_s: 0, release_s: 0.18}
    filter: {type: lowpass, cutoff_hz: 11000}
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: sax-C4-p, dynamics: 0.35, loop_s: [0.94, 3.89]}
      - {recording: sax-C4-f, dynamics: 0.85, loop_s: [0.89, 4.08]}
      - {recording: sax-C5-p, dynamics: 0.35, loop_s: [1.7, 4.01]}
      - {recording: sax-C5-f, dynamics: 0.85, loop_s: [2.76, 4.18]}
      - {recording: piano-A3-p, dynamics: 0.3, instrument: 1}
      - {recording: piano-A3-f, dynamics: 0.85, instrument: 1}
      - {recording: piano-A4-p, dynamics: 0.3, instrument: 1}
      - {recording: piano-A4-f, dynamics: 0.85, instrument: 1}
    keep_formants: 0.8
effects:
  - {type: reverb, mix: 0.12, time_s: 1.1}
modulation:
  - {target: layers.0.instrument, amount: 1}
  - {source: breath, target: layers.0.dynamics, amount: 0.4}
