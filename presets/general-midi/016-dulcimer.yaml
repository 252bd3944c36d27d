name: Dulcimer
category: plucked
description: Wooden hammers on pairs of steel strings that beat, and that nothing damps
volume_db: -7.5
layers:
  - &string
    engine: pluck
    excitation: hammer
    decay_s: 2.4
    decay_stretch: 0.45
    brightness: 0.84
    hardness_hz: 3400
    velocity_octaves: 2
    pick_position: 0.12
    variation: 0.3
    stiffness: 0.00006
    detune_cents: -2
    pan: -0.3
    velocity_sensing: 2
    amp_envelope: {decay_s: 0.15, sustain: 0.6, release_s: 1.6}
    filter: {cutoff_hz: 9000}
  - <<: *string  # its partner is hit less squarely, and rings on
    volume_db: -6
    decay_s: 4.5
    hardness_hz: 1800
    pick_position: 0.16
    detune_cents: 3
    pan: 0.4
effects:
  - type: eq  # a shallow, heavily braced box
    bands:
      - {type: highpass, frequency_hz: 130}
      - {type: peak, frequency_hz: 330, gain_db: 5, q: 0.8}
      - {type: peak, frequency_hz: 1350, gain_db: -7, q: 3}
modulation:  # a hammer stays longer on a heavy string
  - {source: key, target: layers.0.hardness_hz, octaves: 0.5}
  - {source: key, target: layers.0.volume_db, amount: 1}
