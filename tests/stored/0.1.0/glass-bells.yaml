format: 1
name: Glass bells
category: mallets
description: "Shimmering partials, stretched off the harmonic series"
volume_db: -8
layers:
  - engine: pad
    harmonics: [1, 0.45, 0, 0.4, 0, 0.22, 0, 0, 0.12, 0, 0, 0.06]
    volume_db: 2
    amp_envelope: {attack_s: 0.002, decay_s: 4.5, release_s: 2.5, stretch: 0.3, sustain: 0}
    filter: {type: lowpass, cutoff_hz: 1800, key_tracking: 0.8, velocity_octaves: 1.5}
    filter_envelope: {decay_s: 2.5, forced_release: false, start_octaves: 2.5, peak_octaves: 2.5}
    bandwidth_cents: 5
    overtones: {type: stretched, shape: 0.4, amount: 0.12}
effects:
  - {type: echo, mix: 0.14, delay_s: 0.31, offset_ms: 45, feedback: 0.3}
  - {type: reverb, time_s: 3.5}
