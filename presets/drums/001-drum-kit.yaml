name: Drum kit
category: drums
description: An analog-style kit on the General MIDI keys
drums: true
kit: single  # a key plays the first layer that holds it, so the last layers catch the keys that are left
layers:
  # Drums ignore the key's release: their envelopes are not forced to it.
  - engine: add
    name: kick
    keys: [35, 36]
    key_tracking: 0
    reference_hz: 52
    volume_db: 9
    amp_envelope: {points: [[0, 1], [0.03, 1], [0.32, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 2400], [0.015, 1000], [0.07, 0]], forced_release: false}
    filter: {cutoff_hz: 600}
  - engine: add
    name: side stick
    keys: [37, 37]
    key_tracking: 0
    reference_hz: 480
    volume_db: 3
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.05, 0]], forced_release: false}
    filter: {cutoff_hz: 4500}
    voices: [{wave: triangle}, {transpose_semitones: 21.7}]
  - engine: add
    name: clap
    keys: [39, 39]
    volume_db: 12
    amp_envelope:
      points: [[0, 1], [0.009, 0.1], [0.001, 1], [0.01, 0.1], [0.001, 1], [0.2, 0]]
      forced_release: false
    filter: {type: bandpass, cutoff_hz: 1300, q: 1.2}
    voices: [{wave: white_noise}]
  - engine: add
    name: snare
    keys: [38, 40]
    key_tracking: 0
    reference_hz: 185
    volume_db: 5
    amp_envelope: {points: [[0, 1], [0.005, 1], [0.24, 0]], forced_release: false}
    filter: {cutoff_hz: 12000}
    voices:
      - pitch_envelope: {start_cents: 500, attack_s: 0.02, forced_release: false}
        amp_envelope: {attack_s: 0, decay_s: 0.2, sustain: 0, forced_release: false}
      - {wave: white_noise, volume_db: 1, filter: {type: bandpass, cutoff_hz: 4000, q: 0.4}}
  - &closed-hat
    engine: add
    name: closed hi-hat
    keys: [42, 42]
    pan: 0.3
    volume_db: -3
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.07, 0]], forced_release: false}
    filter: {type: highpass, cutoff_hz: 7500, q: 1.2}
    voices: [{wave: white_noise}]
  - {<<: *closed-hat, name: pedal hi-hat, keys: [44, 44], volume_db: -6}
  - <<: *closed-hat
    name: open hi-hat
    keys: [46, 46]
    amp_envelope: {points: [[0, 1], [0.01, 1], [0.5, 0]], forced_release: false}
  - &cymbal
    engine: sub
    name: crash
    keys: [49, 49]
    key_tracking: 0
    reference_hz: 820
    harmonics: [0.2, 0.2, 0.5, 0.7, 1, 0.8, 1, 0.9, 0.8, 0.8, 0.6, 0.6, 0.5, 0.4]
    overtones: {type: wavy, amount: 0.05, shape: 0.7}
    bandwidth_cents: 120
    stages: 1
    volume_db: -3
    amp_envelope: {points: [[0, 1], [0.01, 1], [1.9, 0]], forced_release: false}
    filter: {cutoff_hz: 15000}
  - engine: add
    name: toms
    keys: [41, 50]
    key_tracking: 1.7
    reference_hz: 1250
    volume_db: 6
    amp_envelope: {points: [[0, 1], [0.01, 1], [0.45, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 700], [0.03, 250], [0.2, 0]], forced_release: false}
    filter: {cutoff_hz: 5000, key_tracking: 1}
    voices:
      - {wave: sine}
      - {wave: pink_noise, volume_db: -9, amp_envelope: {attack_s: 0, decay_s: 0.06, sustain: 0, forced_release: false}}
  - engine: add
    name: cowbell
    keys: [56, 56]
    key_tracking: 0
    reference_hz: 540
    volume_db: -2
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.03, 0.35], [0.3, 0]], forced_release: false}
    filter: {type: bandpass, cutoff_hz: 900, q: 1.5}
    voices: [{wave: square}, {wave: square, transpose_semitones: 6.8}]
  - <<: *closed-hat
    name: tambourine
    keys: [54, 54]
    pan: -0.3
    amp_envelope: {points: [[0, 0], [0.008, 1], [0.2, 0]], forced_release: false}
  - {<<: *cymbal, name: ride and splash, keys: [51, 59], bandwidth_cents: 25, reference_hz: 930, volume_db: -9}
  - {<<: *closed-hat, name: shakers, keys: [69, 70], pan: -0.3, volume_db: -6}
  - engine: add
    name: hand drums and blocks
    keys: [60, 81]
    key_tracking: 1.5
    reference_hz: 520
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.17, 0]], stretch: 0.7, forced_release: false}
    pitch_envelope: {start_cents: 300, attack_s: 0.015, forced_release: false}
    filter: {cutoff_hz: 3000, key_tracking: 1}
    voices: [{wave: sine}, {transpose_semitones: 8.1, volume_db: -11}]
effects:
  - {type: reverb, time_s: 0.9, highpass_hz: 200, mix: 0.1}
