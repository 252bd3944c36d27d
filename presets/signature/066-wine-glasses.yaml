name: Wine glasses
category: texture
description: Wet fingers on crystal rims, with a tap if you play hard. The mod wheel sets the water swaying
controllers:
  mod_wheel: {vibrato_cents: 22}
volume_db: -10
layers:
  - engine: sub
    name: rim
    harmonics: [1, 0.7, 0.5, 0.2, 0.16, 0.06]  # rubbing locks the overtones to the harmonic series
    bandwidth_cents: 5
    bandwidth_envelope: {start_octaves: 3, attack_s: 0.3}
    stages: 3
    volume_db: -9
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.3, release_s: 3}
    pitch_lfo: {rate_hz: 3.2}
    filter: {cutoff_hz: 2500, key_tracking: 0.8, velocity_octaves: 2}
  - engine: add
    name: core  # narrow bands of noise fade at random, and a melody needs every note
    voices: [{harmonics: [1, 0.08, 0.04]}]
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.3, release_s: 3}
    amp_lfo: {rate_hz: 2.6, depth: 0.35, stretch: 0.3}  # the pattern of nodes circles with the finger
    pitch_lfo: {rate_hz: 3.2}
    filter: {cutoff_hz: 2500, key_tracking: 0.8}
  - engine: modal
    name: tap  # a struck glass rings at its own, unrelated modes
    modes: [[1, 0, 1], [2.32, -4, 0.6], [4.25, -9, 0.35], [6.63, -14, 0.2], [9.38, -20, 0.12]]
    decay_s: 2.5
    twin: {detune_cents: 5, level_db: -6, decay_factor: 1}
    velocity_sensing: 3
    amp_envelope: {attack_s: 0.001, release_s: 2}
    pitch_lfo: {rate_hz: 3.2}
    mallet: {cutoff_hz: 4000, key_tracking: 0.6, velocity_octaves: 2}
effects:
  - {type: hall, preset: plate, time_s: 4, mix: 0.3}
