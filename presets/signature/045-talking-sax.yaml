name: Talking sax
category: lead
description: A saxophone through a mouth that opens on each note. The mod wheel holds it open
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -10
envelopes:
  - {name: mouth, attack_s: 0.16, decay_s: 1.2, sustain: 0.3, release_s: 0.12}
layers:
  - engine: morph
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: sax-C4-p, dynamics: 0.35, loop_s: [0.94, 3.89]}
      - {recording: sax-C4-f, dynamics: 0.85, loop_s: [0.89, 4.08]}
      - {recording: sax-C5-p, dynamics: 0.35, loop_s: [1.7, 4.01]}
      - {recording: sax-C5-f, dynamics: 0.85, loop_s: [2.76, 4.18]}
    shape:  # "ah", which lower down is "oh" and then "oo"
      formants: [[750, 130, 0], [1250, 170, -2], [3200, 400, -10]]
      shift_semitones: -11
    amp_envelope: {attack_s: 0, release_s: 0.12}
    filter: {cutoff_hz: 8000}
effects:
  - {type: echo, sync: 1/8., mix: 0.15}
modulation:
  - {source: mouth, target: layers.0.shape.shift_semitones, amount: 11}
  - {source: wheel, target: layers.0.shape.shift_semitones, amount: 9}
