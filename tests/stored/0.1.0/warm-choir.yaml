format: 1
name: Warm choir
category: voices
description: "Many voices on an open \"ah\""
volume_db: -8
layers:
  - engine: pad
    wave: saw
    amp_envelope: {attack_s: 0.3, decay_s: 1, release_s: 1.2, sustain: 0.85}
    pitch_lfo: {rate_hz: 5, start: random, fade_in_s: 1, depth_cents: 7}
    filter: {type: lowpass, cutoff_hz: 6000, velocity_octaves: 1.6}
    bandwidth_cents: 42
    resonance:
      points: [[150, -6], [420, -7], [720, 3], [900, -2], [1120, 1], [1800, -22], [2750, -7], [3400, -11], [5000, -34]]
effects:
  - {type: reverb, mix: 0.3, time_s: 3}
