name: Parlour upright
category: keys
description: A whole upright piano from four recorded notes
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -8
layers:
  - engine: morph
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: piano-A3-p, dynamics: 0.3}
      - {recording: piano-A3-f, dynamics: 0.85}
      - {recording: piano-A4-p, dynamics: 0.3}
      - {recording: piano-A4-f, dynamics: 0.85}
    keep_formants: 0.6  # the soundboard stays, but the hammers get smaller and harder up the keyboard
    stretch: 0.3        # short strings die sooner
    amp_envelope: {attack_s: 0, release_s: 0.25}
    filter: {cutoff_hz: 5000, key_tracking: 0.5}
effects:
  - {type: reverb, time_s: 0.9, mix: 0.14}
modulation:
  - {source: key, target: layers.0.pan, amount: 0.15}
  - {source: wheel, target: layers.0.brightness_db, amount: 5}  # tacks in the hammers
