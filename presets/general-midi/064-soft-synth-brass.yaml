name: Soft synth brass
category: brass
description: A synthesizer's horns, from a saw and a drifting pulse under a steep filter's slow swell
volume_db: -9
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.022, decay_s: 0.8, sustain: 0.8, release_s: 0.3}
    pitch_envelope: {start_cents: -20, attack_s: 0.07}
    pitch_lfo: {rate_hz: 5, depth_cents: 5, delay_s: 0.4, fade_in_s: 0.6}
    filter: {cutoff_hz: 2500, q: 0.75, stages: 2, key_tracking: 0.4, velocity_octaves: 1.8}
    filter_envelope:  # four poles and a slower rise make it rounder than its sibling
      {start_octaves: -1.6, attack_s: 0.11, peak_octaves: 0.9, decay_s: 0.7, release_s: 0.3, end_octaves: -1.5}
    voices:
      - {wave: saw}
      - {wave: pulse, shape: 0.3, unison: 2, unison_spread_cents: 18, unison_vibrato: 0.3, volume_db: -6}
