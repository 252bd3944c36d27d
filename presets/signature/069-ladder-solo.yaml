name: Ladder solo
category: lead
description: A singing monosynth with a driven ladder filter. Overlap notes to glide; lean on the key to open it
mode: legato
portamento: {enabled: true, time_s: 0.07, between: overlapping}
controllers:
  channel_pressure: &lean {vibrato_cents: 20, cutoff_octaves: 1.5, level_db: 2}
  key_pressure: *lean
volume_db: -12.5
layers:
  - engine: add
    velocity_sensing: 0.8
    amp_envelope: {attack_s: 0.006, release_s: 0.14}
    pitch_lfo: {rate_hz: 5.8, depth_cents: 9, delay_s: 0.45, fade_in_s: 0.8}
    filter: {type: ladder_lowpass, cutoff_hz: 3600, q: 3, drive_db: 9, key_tracking: 0.7, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: -1, attack_s: 0.035, peak_octaves: 1.3, decay_s: 0.6}
    voices:
      - {wave: saw, detune_cents: -2}
      - wave: pulse
        shape: 0.35
        detune_cents: 5
        volume_db: -5
        pitch_lfo: {shape: random, rate_hz: 0.5, depth_cents: 3, smoothing_hz: 1}  # drift, so the beat is never regular
effects:
  - {type: eq, bands: [{type: highpass, frequency_hz: 15}]}  # the driven ladder leaves a little DC
  - {type: echo, preset: tape, delay_s: 0.38, offset_ms: 25, feedback: 0.42, mix: 0.22}
  - {type: hall, preset: plate, mix: 0.15}
