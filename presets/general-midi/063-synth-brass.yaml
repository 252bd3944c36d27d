name: Synth brass
category: brass
description: Two saws that scoop up to pitch as the filter swells
layers:
  - engine: add
    amp_envelope: {attack_s: 0.025, decay_s: 0.5, sustain: 0.8, release_s: 0.18}
    pitch_envelope: {start_cents: -35, attack_s: 0.05}
    filter: {cutoff_hz: 1700, q: 1.1, key_tracking: 0.5, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.07, peak_octaves: 1.5, decay_s: 0.5, release_s: 0.2, end_octaves: -1}
    voices:
      - {wave: saw, detune_cents: -5, pan: -0.35, volume_db: -3}
      - {wave: saw, detune_cents: 5, pan: 0.35, volume_db: -3, start_randomness: 1}
effects:
  - {type: reverb, time_s: 1.6, mix: 0.16}
