name: String ensemble
category: strings
description: A section of bowed strings, with the resonances of their bodies
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 28
    resonance:
      points: [[120, -7], [280, 0], [480, -1], [800, -6], [1400, -4], [2600, 1], [4200, -6], [9000, -16]]
    amp_envelope: {attack_s: 0.18, release_s: 0.7}
    pitch_lfo: {rate_hz: 5.4, depth_cents: 5, start: random, fade_in_s: 0.8}
    filter: {cutoff_hz: 7500, q: 0.6, key_tracking: 0.3, velocity_octaves: 1.8}
effects:
  - {type: reverb, time_s: 2.4, mix: 0.25}
