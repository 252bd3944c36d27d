name: Bagpipe
category: winds
description: Highland pipes, with a skirling chanter from G3 up and drones on the keys below it
volume_db: -10
layers:
  - engine: add
    name: chanter  # a stiff double reed in a narrow cone, fed by the bag: no tongue and no vibrato
    keys: [55, 127]
    resonance:
      points: [[200, -3], [450, -5], [900, 3], [1400, 12], [2200, 15], [3000, 9], [4200, 12], [6000, 1], [12000, -14]]
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, release_s: 0.18}
    pitch_envelope: {start_cents: 60, attack_s: 0.02}  # a flick of the finger parts the notes
    filter: {cutoff_hz: 8000, q: 0.6, velocity_octaves: 1.3}
    voices:
      - {wave: saw, harmonic_filter: {type: step_highpass, harmonic: 3, amount: 0.55}, level_randomness: 0.15}
      - {wave: saw, detune_cents: 6, volume_db: -11, start_randomness: 0.5}  # a second piper
  - engine: add
    name: drones  # single reeds in cylinders, never quite in tune with each other
    keys: [0, 54]
    volume_db: -3
    velocity_sensing: 2
    resonance:
      points: [[60, -6], [230, 0], [700, 4], [1500, 2], [3000, 5], [8000, -10]]
    amp_envelope: {attack_s: 0.05, release_s: 0.25}
    pitch_envelope: {start_cents: -60, attack_s: 0.1, end_cents: -60, release_s: 0.25}  # the bag fills and empties
    filter: {cutoff_hz: 6000, q: 0.6, velocity_octaves: 1.3}
    voices:
      - {wave: pulse, shape: 0.42}
      - {wave: pulse, shape: 0.42, transpose_semitones: 12, volume_db: -5, detune_cents: 3}
