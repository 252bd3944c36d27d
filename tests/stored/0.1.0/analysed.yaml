format: 1
name: analysed
description: Resynthesised from recordings. Breath makes it louder and brighter.
layers:
  - engine: morph
    analysis: analysed.partials.npz
    notes:
      - {recording: reed-A3, key: 57, dynamics: 0.7, instrument: 0}
    amp_envelope: {attack_s: 0, release_s: 0.2}
modulation:
  - {source: breath, target: layers.0.dynamics, amount: 0.3}
  - {source: breath, target: layers.0.intensity, amount: 0.25}
