name: Sweep pad
category: pad
description: A resonant filter that opens slowly, into a vowel-like wah
volume_db: -2
layers:
  - engine: pad
    wave: square
    harmonics: [1, 0.6]
    bandwidth_cents: 45
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.5, release_s: 2}
    filter: {cutoff_hz: 1100, q: 3, key_tracking: 0.4, velocity_octaves: 1}
    filter_envelope: {start_octaves: -1, attack_s: 2.5, peak_octaves: 2.2, decay_s: 4, release_s: 2, end_octaves: -1}
effects:
  - {type: alienwah, rate_hz: 0.15, feedback: 0.6, mix: 0.35}
  - {type: reverb, time_s: 4, mix: 0.3}
