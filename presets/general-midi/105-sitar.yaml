name: Sitar
category: plucked
description: A wire on a broad, curved bridge, whose buzz sweeps down through the overtones
volume_db: -9
layers:
  - engine: pluck
    decay_s: 8
    decay_stretch: 0.3
    brightness: 0.95
    hardness_hz: 7000
    pick_position: 0.07
    variation: 0.2
    stiffness: 0.000012  # the buzz runs ahead of the wave, and that makes the sweep
    buzz: 0.6
    velocity_sensing: 2
    amp_envelope: {release_s: 0.9}
    filter: {cutoff_hz: 9000}
  - engine: pluck  # a sympathetic string, an octave up, that swells in answer
    volume_db: -15
    velocity_sensing: 2
    transpose_semitones: 12
    detune_cents: 3
    excitation: noise
    decay_s: 8
    brightness: 0.9
    hardness_hz: 3000
    pan_randomness: 0.6
    amp_envelope: {attack_s: 0.35, release_s: 1.6}
    filter: {cutoff_hz: 9000}
effects:
  - type: eq  # the gourd radiates little bass
    bands:
      - {type: low_shelf, frequency_hz: 380, gain_db: -9}
      - {type: peak, frequency_hz: 5000, gain_db: 7, q: 0.8}
modulation:  # a short string meets the bridge more often, and would soon be spent
  - {source: key, target: layers.0.buzz, octaves: -0.5}
