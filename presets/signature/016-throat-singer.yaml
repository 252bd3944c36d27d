name: Throat singer
category: voices
description: A drone with a whistling melody of its own harmonics. The mod wheel lifts the melody
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -10
layers:
  - engine: formant
    formants:
      # The tongue merges two resonances into one so narrow that it picks a single harmonic: the 8th on key 69.
      - {hz: 3520, bandwidth_hz: 40}
      - {hz: 330, bandwidth_hz: 260, gain_db: -5}
      - {hz: 0, bandwidth_hz: 700, gain_db: -12}
      - {hz: 2900, bandwidth_hz: 600, gain_db: -34}
    glide_s: 0.03
    noise: 0.004
    amp_envelope: {attack_s: 0.15, release_s: 0.35}
    pitch_lfo: {shape: random, rate_hz: 4, depth_cents: 4, smoothing_hz: 8}
    filter: {cutoff_hz: 6000, velocity_octaves: 2}
effects:
  - {type: hall, time_s: 2.8, mix: 0.2}
envelopes:
  - name: melody  # in quarters, for the harmonics 8, 9, 10, 12, 10, 9
    curve: linear
    loop: true
    sustain_point: 12
    points: [[0, 0], [0.7, 0], [0.05, 0.25], [0.3, 0.25], [0.05, 0.5], [0.3, 0.5], [0.1, 1], [0.7, 1], [0.1, 0.5],
             [0.3, 0.5], [0.05, 0.25], [0.3, 0.25], [0.05, 0], [2, 0]]
modulation:
  - {source: key, target: layers.0.formants.0.hz, octaves: 1}
  - {source: bend, target: layers.0.formants.0.hz, octaves: 0.1667}
  - {source: melody, target: layers.0.formants.0.hz, amount: 1760}
  - {source: wheel, target: layers.0.formants.0.hz, amount: 1760}
