name: String ensemble
category: strings
description: An orchestra's strings, which swell when played softly and bite when played hard
volume_db: -10
layers:
  - engine: pad
    wave: saw
    spectrum_adjustment: {power: 0.8}
    bandwidth_cents: 38  # the players' vibratos and tunings, taken together
    bandwidth_scale: 0.85
    profile: {reach: 24, contour: {mode: add, amount: 0.012}}  # the bows' noise, as a skirt under each harmonic
    resonance:  # basses, cellos, then the violins' air, wood and bridge
      points: [[40, -14], [80, -5], [110, -1], [190, 1], [270, -2], [360, -1], [500, 3], [720, -1], [1050, -1],
               [1450, -3], [2200, 1], [3300, -4], [5000, -10], [8000, -16], [14000, -25]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.22, release_s: 0.7}
    pitch_lfo: {rate_hz: 5.8, depth_cents: 5, start: random, fade_in_s: 0.5, rate_randomness_octaves: 0.3}
    filter: {cutoff_hz: 6500, q: 0.55, key_tracking: 0.75, velocity_octaves: 1.9}
modulation:
  - {source: velocity, target: layers.0.amp_envelope.attack_s, octaves: -3}
  - {source: key, target: layers.0.pan, amount: -0.06}  # violins sit on the left, and basses on the right
