name: Reed organ
category: organ
description: A parlour harmonium, with two ranks of brass reeds in a wooden case
volume_db: -13.5
layers:
  - engine: add
    resonance: {points: [[70, -8], [250, 0], [700, 1], [1100, -2], [2000, 1], [5000, 0], [10000, -6]]}  # the case
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.05, release_s: 0.19, stretch: 0.3}  # a reed builds its swing over many cycles
    amp_lfo: {rate_hz: 0.7, depth: 0.08, start: free}  # the treadles move all notes together
    pitch_lfo: {rate_hz: 6}
    filter: {cutoff_hz: 6000, q: 0.6, key_tracking: 0.9, velocity_octaves: 1.8}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.07}
    voices:
      - {wave: square, harmonic_filter: {type: lowpass, harmonic: 40}, pan: -0.15}  # 8', hollow
      - {wave: saw, transpose_semitones: 12, detune_cents: 2.5, volume_db: 3, pan: 0.15}  # 4', which fills its gaps
