name: Touch wave
category: keys
description: For MPE. A soft key when struck; press to make that note swell, and slide up to turn it to metal
controllers:
  cutoff_octaves: 1
  channel_pressure: &press {cutoff_octaves: 1.8}  # no vibrato: the finger makes its own
  key_pressure: *press
volume_db: -6.5
layers:
  - engine: add
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.004, release_s: 0.5}
    filter: {cutoff_hz: 2200, q: 1, key_tracking: 0.6, velocity_octaves: 1.2}
    voices:
      - amp_envelope: {attack_s: 0, decay_s: 5, sustain: 0, release_s: 0.5}  # the strike
        modulator: {ratio: 1, index_rad: 1.4, velocity_sensing: 1, amp_envelope: {decay_s: 2, sustain: 0.2}}
      - wave: triangle  # the swell, faint until pressed
        volume_db: -15
        unison: 3
        unison_spread_cents: 6
        modulator: {ratio: 4, index_rad: 0.3}
effects:
  - {type: echo, preset: dotted_eighth, offset_ms: 15, mix: 0.15}
  - {type: hall, time_s: 2.8, mix: 0.24}
modulation:
  - {source: pressure, target: layers.0.voices.1.volume_db, amount: 18}
  - {source: pressure, target: layers.0.voices.1.unison_spread_cents, amount: 14}
  - {source: timbre, target: layers.0.voices.0.modulator.index_rad, amount: 2}
  - {source: timbre, target: layers.0.voices.1.modulator.index_rad, amount: 1.6}
