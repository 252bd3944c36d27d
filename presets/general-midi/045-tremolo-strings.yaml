name: Tremolo strings
category: strings
description: A section in bowed tremolo, each half at its own pace
volume_db: -12.5
layers:
  - &desks
    engine: pad
    wave: saw
    bandwidth_cents: 26
    profile: {reach: 24, contour: {mode: add, amount: 0.025}}  # the scrape of the bows, as a skirt under each harmonic
    stereo: false
    pan: -0.5
    resonance:  # short strokes at the tip of the bow are thin and glassy
      points: [[50, -14], [110, -2], [200, -1], [290, -2], [480, 2], [750, -4], [1100, 0], [1600, -3], [2700, 4],
               [4500, -2], [8000, -11], [14000, -24]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.03, release_s: 0.9}
    # The string stalls at each turn of the bow, and loses its overtones first.
    amp_lfo: {rate_hz: 13.5, depth: 0.8, phase: 0.9, rate_randomness_octaves: 0.25, depth_randomness: 0.2}
    filter: {cutoff_hz: 6000, q: 0.6, key_tracking: 0.6, velocity_octaves: 1.8}
  - <<: *desks
    pan: 0.5
    amp_lfo: {rate_hz: 11.5, depth: 0.8, rate_randomness_octaves: 0.25, depth_randomness: 0.2}
modulation:
  - {source: layers.0.amp_lfo, target: layers.0.filter.cutoff_hz, octaves: 0.5}
  - {source: layers.1.amp_lfo, target: layers.1.filter.cutoff_hz, octaves: 0.5}
