name: Anthem saws
category: lead
description: A wall of fifteen saws for chords and hooks. The mod wheel closes it down to a pluck
controllers:
  mod_wheel: {vibrato_cents: 0, cutoff_octaves: -4}
volume_db: -10.5
layers:
  - engine: add
    velocity_sensing: 0.8
    amp_envelope: {attack_s: 0.003, decay_s: 0.5, sustain: 0.85, release_s: 0.35}
    filter: {cutoff_hz: 11000, q: 0.9, key_tracking: 0.3, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: 0.5, peak_octaves: 0.5, decay_s: 0.25}
    voices:
      - {wave: saw, unison: 9, unison_spread_cents: 48, unison_vibrato: 0.15}
      - {wave: saw, unison: 5, unison_spread_cents: 36, transpose_semitones: 12, volume_db: -4}
      - {wave: saw, volume_db: -4}  # one in the middle holds the pitch, and holds up in mono
effects:
  - {type: echo, preset: dotted_eighth, offset_ms: 12, mix: 0.22}
  - {type: hall, preset: plate, time_s: 3, highpass_hz: 250, mix: 0.22}
modulation:  # as the wheel lowers the cutoff, the envelope makes up for it at the start of each note
  - {source: wheel, target: layers.0.filter_envelope.start_octaves, amount: 3}
  - {source: wheel, target: layers.0.filter_envelope.peak_octaves, amount: 3}
