name: Accordion
category: organ
description: A musette accordion, with three reeds to a key that are tuned apart to shimmer
controllers: {mod_wheel: {vibrato_cents: 10, cutoff_octaves: 0.7, level_db: 2}}  # more bellows; a reed hardly bends
volume_db: -11.5
layers:
  - engine: add
    resonance: {points: [[100, -12], [400, -4], [1000, 1], [2800, 3], [6000, 1], [12000, -2]]}  # the grille
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.035, release_s: 0.18, stretch: 0.3}
    filter: {cutoff_hz: 8000, q: 0.55, key_tracking: 0.8, velocity_octaves: 1.8}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.06, stretch: 0.35}
    voices:  # a reed passes its slot twice in a cycle, unevenly, which favours the odd harmonics
      - {wave: saw, harmonics: [1, -0.27], harmonic_phases: [0, 0.5]}
      # The tuner lets the beats quicken less than the pitch rises, hence the share in hertz.
      - {waveform_of: 0, detune_cents: 7, offset_hz: 1.6, volume_db: -6, pan: 0.5, phase: 0.1}
      - {waveform_of: 0, detune_cents: -6, offset_hz: -1.3, volume_db: -7, pan: -0.5, phase: 0.15}
