format: 1
name: Anthem saws
category: lead
description: A wall of fifteen saws for chords and hooks. The mod wheel closes it down to a pluck
volume_db: -10.5
controllers:
  mod_wheel: {cutoff_octaves: -4}
layers:
  - engine: add
    velocity_sensing: 0.8
    amp_envelope: {attack_s: 0.003, decay_s: 0.5, release_s: 0.35, sustain: 0.85}
    filter: {type: lowpass, cutoff_hz: 11000, q: 0.9, key_tracking: 0.3, velocity_octaves: 1.5}
    filter_envelope: {decay_s: 0.25, start_octaves: 0.5, peak_octaves: 0.5}
    voices:
      - {wave: saw, unison: 9, unison_spread_cents: 48, unison_vibrato: 0.15}
      - {wave: saw, volume_db: -4, transpose_semitones: 12, unison: 5, unison_spread_cents: 36}
      - {wave: saw, volume_db: -4}
effects:
  - {type: echo, preset: dotted_eighth, mix: 0.22, offset_ms: 12}
  - {type: hall, preset: plate, mix: 0.22, highpass_hz: 250, time_s: 3}
modulation:
  - {target: layers.0.filter_envelope.start_octaves, amount: 3}
  - {target: layers.0.filter_envelope.peak_octaves, amount: 3}
