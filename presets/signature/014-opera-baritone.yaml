name: Opera baritone
category: voices
description: Sings "mo" with the ring of a trained voice. The mod wheel opens it to "ah" and "eh"
mode: legato
portamento: {enabled: true, time_s: 0.11, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -9
layers:
  - engine: formant
    voice: bass
    vowels: [m, covered, a, e]
    own_vowels:
      - name: covered
        formants:
          - {hz: 470, bandwidth_hz: 190}
          - {hz: 820, bandwidth_hz: 220, gain_db: -4}
          # A lowered larynx draws the next three together: the singer's formant, which carries over an orchestra.
          - {hz: 2400, bandwidth_hz: 300, gain_db: -15}
          - {hz: 2700, bandwidth_hz: 300, gain_db: -13}
          - {hz: 3050, bandwidth_hz: 380, gain_db: -20}
          - {hz: 0, bandwidth_hz: 750, gain_db: -14}
    tilt_db: -4
    noise: 0.03
    noise_above_hz: 2000
    amp_envelope: {attack_s: 0.07, release_s: 0.18}
    pitch_envelope: {start_cents: -70, attack_s: 0.13}
    pitch_lfo: {rate_hz: 5.3, depth_cents: 42, delay_s: 0.12, fade_in_s: 0.4, depth_randomness: 0.2,
                rate_randomness_octaves: 0.1}
    filter: {cutoff_hz: 6000}
effects:
  - {type: hall, time_s: 1.6, mix: 0.16}
envelopes:
  - {name: lips, points: [[0, 0], [0.07, 0], [0.05, 1], [1, 1]], sustain_point: 2, curve: linear}
modulation:
  - {source: lips, target: layers.0.position, amount: 0.333}
  - {source: wheel, target: layers.0.position, amount: 0.667}
  - {source: velocity, target: layers.0.tilt_db, amount: 5}
