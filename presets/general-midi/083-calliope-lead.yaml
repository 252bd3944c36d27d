name: Calliope lead
category: lead
description: Steam whistles, breathy and a little unsteady
volume_db: -6.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.018, decay_s: 0.2, sustain: 0.7, release_s: 0.6}
    pitch_envelope: {start_cents: -45, attack_s: 0.05}  # a whistle is flat until the pressure is up
    pitch_lfo: {rate_hz: 6.3, depth_cents: 7, rate_randomness_octaves: 0.4, depth_randomness: 0.6}
    amp_lfo: {rate_hz: 6.3, depth: 0.15, depth_randomness: 0.6}
    filter: {cutoff_hz: 3800, q: 0.6, key_tracking: 0.5, velocity_octaves: 1.6}
    voices:
      - harmonics: [1, 0.25, 0.27, 0.05, 0.09, 0.02, 0.03]  # a stopped pipe favours odd harmonics
  - engine: sub
    name: steam  # noise that the same pipe colours
    harmonics: [1, 0.5, 0.9, 0.4]
    bandwidth_cents: 90
    volume_db: -10
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.006, decay_s: 0.15, sustain: 0.3, release_s: 0.5}
    filter: {cutoff_hz: 5000, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.6}
