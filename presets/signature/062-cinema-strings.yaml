name: Cinema strings
category: strings
description: A large orchestra in a concert hall. The mod wheel is the crescendo, and brings in violins an octave up
controllers:
  mod_wheel: {vibrato_cents: 7, level_db: 3, cutoff_octaves: 1.3}
volume_db: -11
layers:
  - &section
    engine: pad
    name: section
    wave: saw
    bandwidth_cents: 36
    bandwidth_scale: 0.9
    spectrum_adjustment: {power: 0.85}
    profile: {reach: 24, contour: {mode: add, amount: 0.012}}  # rosin, as a skirt under each harmonic
    tables: {size: 262144}  # long chords must not give the loop away
    resonance:
      points: [[35, -8], [70, 0], [190, 2], [280, 0], [360, -4], [480, 2], [750, -5], [1050, 0], [1500, -5], [2500, 3],
               [3600, 0], [6000, -9], [14000, -24]]
    velocity_sensing: 1.1
    amp_envelope: {attack_s: 0.7, release_s: 1}
    pitch_lfo: {rate_hz: 5.5, depth_cents: 7, start: random, fade_in_s: 0.7, rate_randomness_octaves: 0.3}
    filter: {cutoff_hz: 4200, q: 0.55, key_tracking: 0.6, velocity_octaves: 1.6}
  - <<: *section
    name: first violins
    keys: [0, 91]
    transpose_semitones: 12
    volume_db: -12
    pan: -0.35
    pitch_lfo: {rate_hz: 6.3, depth_cents: 11, start: random, fade_in_s: 0.5, rate_randomness_octaves: 0.3}
effects:
  - {type: hall, preset: concert, time_s: 2.8, mix: 0.35}
modulation:
  - {source: velocity, target: layers.0.amp_envelope.attack_s, octaves: -3}
  - {source: wheel, target: layers.1.volume_db, amount: 9}
