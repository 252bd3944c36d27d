name: Raindrop pluck
category: plucked
description: A round, hollow pluck whose echoes turn a few notes into a pattern. The mod wheel lets it ring
controllers:
  mod_wheel: {vibrato_cents: 0, cutoff_octaves: 1.5}
volume_db: -5
layers:
  - engine: add
    velocity_sensing: 1.2
    pan_randomness: 0.15
    amp_envelope: {attack_s: 0.002, decay_s: 1.3, sustain: 0, release_s: 0.6}
    pitch_envelope: {start_cents: 10, attack_s: 0.16}  # a closing filter delays the wave, which would sound flat
    filter: {cutoff_hz: 750, q: 1.3, stages: 2, key_tracking: 0.7, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: 3.3, peak_octaves: 3.3, decay_s: 0.16}
    voices:
      - {wave: square}
      - {wave: saw, unison: 4, unison_spread_cents: 14, volume_db: -8}
      - transpose_semitones: 24  # the drop: a bubble's pitch rises as it nears the surface
        bypass_filter: true
        volume_db: -7
        velocity_sensing: 1
        pitch_envelope: {start_cents: -500, attack_s: 0.015}
        amp_envelope: {attack_s: 0.002, decay_s: 0.15, sustain: 0}
effects:
  - {type: echo, preset: ping_pong, sync: 1/8., damping_hz: 3500, mix: 0.3}
  - {type: hall, time_s: 3.2, highpass_hz: 180, mix: 0.22}
modulation:
  - {source: wheel, target: layers.0.amp_envelope.decay_s, octaves: 2}
  - {source: wheel, target: layers.0.filter_envelope.decay_s, octaves: 1.5}
