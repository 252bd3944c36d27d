name: Halo pad
category: pad
description: A hushed, voice-like pad under a ring of bright air
volume_db: -10
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 26
    bandwidth_scale: 1.25  # the high harmonics run together into breath
    resonance:  # an open "oh", a hollow, and the halo above it
      points: [[150, 2], [450, 1], [750, -1], [1400, -11], [2300, -5], [3200, -1], [4500, -6], [7000, -4], [12000, -16]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.18, release_s: 2.3}
    pitch_lfo: {rate_hz: 4.6, depth_cents: 4, start: random, fade_in_s: 1}
    filter: {cutoff_hz: 6000, q: 0.6, key_tracking: 0.4, velocity_octaves: 1.4}
    filter_envelope: {start_octaves: -1.3, attack_s: 0.9}  # the halo rises after the voice
