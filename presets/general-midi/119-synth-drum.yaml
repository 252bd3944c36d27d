name: Synth drum
category: percussion
description: The electronic tom of 1980, a falling triangle wave with a burst of noise
controllers:
  mod_wheel: {vibrato_cents: 400}
volume_db: -6
layers:
  - engine: add
    instant_onset: true
    key_tracking: 0.5
    reference_hz: 150
    velocity_sensing: 2
    amp_envelope: {points: [[0, 1], [0.03, 1], [0.75, 0]], stretch: 0.2, forced_release: false}
    pitch_envelope: {points: [[0, 1700], [0.08, 900], [0.5, -200]], stretch: 0.2, forced_release: false}
    pitch_lfo: {rate_hz: 17}
    filter: {type: svf_lowpass, cutoff_hz: 1500, q: 1, key_tracking: 0.4, velocity_octaves: 2}
    filter_envelope: {start_octaves: 2, attack_s: 0.3, forced_release: false}
    voices:
      - {wave: triangle}
      - wave: white_noise
        volume_db: -3
        amp_envelope: {attack_s: 0, decay_s: 0.4, sustain: 0, forced_release: false}
