name: Undertow bass
category: bass
description: Detuned saws churn over a steady sine. Overlap notes to slide; the mod wheel bares its teeth
mode: legato
portamento: {enabled: true, time_s: 0.1, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 0, cutoff_octaves: 2.2}
volume_db: -14
layers:
  - engine: add
    velocity_sensing: 0.8
    amp_envelope: {attack_s: 0.006, release_s: 0.12}
    filter: {type: ladder_lowpass, cutoff_hz: 1500, q: 1.5, drive_db: 10, key_tracking: 0.3, velocity_octaves: 1.5}
    voices:
      - wave: saw
        harmonic_filter: {type: step_highpass, harmonic: 1.5, amount: 1}  # a beating fundamental would fade
        unison: 3
        unison_spread_cents: 40
        stereo_spread: 0.5
      - {wave: sine, bypass_filter: true}
effects:
  - {type: eq, bands: [{type: highpass, frequency_hz: 15}]}  # the driven ladder leaves a little DC
modulation:
  - {source: wheel, target: layers.0.voices.0.unison_spread_cents, amount: 30}
  - {source: wheel, target: layers.0.filter.q, octaves: 1}
