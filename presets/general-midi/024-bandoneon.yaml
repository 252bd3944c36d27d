name: Bandoneon
category: organ
description: The tango's squeezebox, with two reeds a dry octave apart and an accent from the knee
controllers: {mod_wheel: {vibrato_cents: 15}}  # a shake of the bellows
volume_db: -10.5
layers:
  - engine: add
    resonance:  # zinc plates in a wooden box: nasal in the middle, with a soft top
      points: [[70, -9], [200, -5], [450, -1], [700, -3], [1100, 2], [1700, 3], [2600, 0], [5000, -2], [11000, -9]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.028, decay_s: 0.35, sustain: 0.68, release_s: 0.17, stretch: 0.3}
    pitch_envelope: {start_cents: 4, attack_s: 0.03, peak_cents: -6, decay_s: 0.25}  # pressure flattens a free reed
    filter: {cutoff_hz: 8000, q: 0.6, key_tracking: 0.7, velocity_octaves: 2.2}
    filter_envelope: {start_octaves: -1.5, attack_s: 0.035, peak_octaves: 0.6, decay_s: 0.3}
    voices:
      - {wave: saw, harmonics: [1, -0.42], harmonic_phases: [0, 0.5]}  # nearly all odd harmonics
      - {wave: saw, transpose_semitones: 12, offset_hz: 0.5, volume_db: -1.5}  # the even ones
modulation:
  - {source: key, target: layers.0.pan, amount: 0.08}  # each hand has its own end of the bellows
