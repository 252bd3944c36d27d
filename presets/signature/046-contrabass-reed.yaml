name: Contrabass reed
category: bass
description: The alto saxophone at three times its size. The mod wheel makes it hollow, like a bass clarinet
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -12.5
layers:
  - engine: morph
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: sax-C4-p, dynamics: 0.3, loop_s: [0.94, 3.89]}
      - {recording: sax-C4-f, dynamics: 0.8, loop_s: [0.89, 4.08]}
    keep_formants: 0.5  # two octaves down, the bore's resonances have fallen by one
    formant_shift_semitones: -7
    speed: 0.7          # a long air column speaks slowly
    noise: 0.5
    harmonics: [2, 1.4, 1, 1, 1, 1, 1, 1]
    amp_envelope: {attack_s: 0, release_s: 0.1}
    filter: {cutoff_hz: 4500}
modulation:
  # A cylinder that is closed at one end hardly supports the low even harmonics.
  - {source: wheel, target: layers.0.harmonics.1, octaves: -4}
  - {source: wheel, target: layers.0.harmonics.3, octaves: -3}
  - {source: wheel, target: layers.0.harmonics.5, octaves: -2}
  - {source: wheel, target: layers.0.harmonics.7, octaves: -1}
  - {source: breath, target: layers.0.dynamics, amount: 0.5}
