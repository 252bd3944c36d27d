name: Steel cable
category: texture
description: A hammer on a cable so stiff that its treble arrives first, with echoes
volume_db: -6.5
layers:
  - engine: pluck
    excitation: hammer
    decay_s: 7
    brightness: 0.9
    hardness_hz: 3000
    pick_position: 0.3
    variation: 0.8
    stiffness: 0.002
    pan_randomness: 0.5
    amp_envelope: {release_s: 2}
    filter: {cutoff_hz: 6000}
  - engine: pluck  # a loop this long is heard as a train of chirps
    excitation: hammer
    volume_db: -13
    transpose_semitones: -60
    decay_s: 2
    brightness: 0.8
    hardness_hz: 1500
    pick_position: 0
    stiffness: 0.00002
    amp_envelope: {release_s: 1.5}
    filter: {type: bandpass, cutoff_hz: 1200, q: 0.8}
effects:
  - {type: echo, delay_s: 0.32, cross: 1, pan: -0.7, mix: 0.2}
  - {type: reverb, time_s: 3, mix: 0.2}
