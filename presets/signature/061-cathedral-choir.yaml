name: Cathedral choir
category: voices
description: A hundred voices in a stone nave. The mod wheel opens their "oo" to "ah"
controllers:
  mod_wheel: {vibrato_cents: 6}
volume_db: -10.5
layers:
  - &choir
    engine: pad
    name: oo
    wave: saw
    bandwidth_cents: 50
    tables: {count: 21, lowest_hz: 65.4, highest_hz: 2093}  # one for every third key, so that the vowel stays in place
    profile: {reach: 24, contour: {mode: add, amount: 0.012}}  # breath, as a skirt under each harmonic
    resonance:
      points: [[100, -8], [340, 2], [520, -5], [720, -1], [1000, -14], [1700, -30], [2700, -14], [3300, -18],
               [5000, -38]]
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.25, release_s: 1.2}
    pitch_envelope: {start_cents: -20, attack_s: 0.25}
    pitch_lfo: {rate_hz: 5.1, depth_cents: 6, start: random, fade_in_s: 1.2, rate_randomness_octaves: 0.3}
    filter: {cutoff_hz: 7000, velocity_octaves: 2}
  - <<: *choir
    name: ah
    volume_db: -15
    resonance:
      points: [[100, -12], [400, -9], [700, 4], [880, 0], [1120, 4], [1800, -18], [2850, 0], [3600, -4], [5000, -28],
               [8000, -24], [12000, -40]]
effects:
  - {type: hall, preset: cathedral, time_s: 5.5, mix: 0.4}
modulation:
  - {source: wheel, target: layers.0.volume_db, amount: -10}
  - {source: wheel, target: layers.1.volume_db, amount: 17}
