name: Iron piano
category: mallets
description: A piano strung with rods. The mod wheel carries it further from the saxophone than any piano goes
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -9.5
layers:
  - engine: morph
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: sax-C4-f}
      - {recording: piano-A4-p, dynamics: 0.1, instrument: 1}
      - {recording: piano-A4-f, dynamics: 0.8, instrument: 1}
    instrument: 1
    inharmonicity: 4  # a rod is far stiffer than a wire
    keep_formants: 0
    brightness_db: 4
    harmonics: [1, 0.15, 0.3, 1.6, 0.2, 0.3, 1.5, 0.2, 0.2, 1.5]  # and has few modes
    speed: 0.6
    noise: 0.6
    pan_randomness: 0.4
    amp_envelope: {attack_s: 0, release_s: 1.2}
    filter: {cutoff_hz: 8000}
effects:
  - {type: hall, time_s: 2.2, mix: 0.22}
modulation:
  - {source: wheel, target: layers.0.instrument, amount: 1}
