name: Slow strings
category: strings
description: A large section on long, soft bows, which brightens as it swells
volume_db: -10.5
layers:
  - engine: pad
    wave: saw
    spectrum_adjustment: {power: 0.8}
    bandwidth_cents: 44
    bandwidth_scale: 0.85
    profile: {reach: 24, contour: {mode: add, amount: 0.01}}  # the hiss of the bows, as a skirt under each harmonic
    resonance:  # bowing near the fingerboard favours the wood over the bridge
      points: [[40, -12], [100, -1], [200, 1], [290, -1], [450, 2], [750, -4], [1100, -2], [1600, -7], [2300, -2],
               [3800, -8], [7000, -18], [14000, -32]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.6, release_s: 1.6}
    pitch_lfo: {rate_hz: 5.3, depth_cents: 7, start: random, fade_in_s: 1, rate_randomness_octaves: 0.3}
    filter: {cutoff_hz: 7500, q: 0.55, key_tracking: 0.6, velocity_octaves: 1.6}
    # Overtones come last and go first.
    filter_envelope: {start_octaves: -1.5, attack_s: 0.7, release_s: 1.2, end_octaves: -1.5}
modulation:
  - {source: velocity, target: layers.0.amp_envelope.attack_s, octaves: -1}
