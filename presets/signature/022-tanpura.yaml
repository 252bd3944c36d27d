name: Tanpura
category: plucked
description: A soft touch that blooms into a slowly falling buzz, and the wheel adds more
volume_db: -11.5
layers:
  - engine: pluck
    decay_s: 14
    decay_stretch: 0.25
    brightness: 1
    hardness_hz: 900  # nearly all the treble is made later, by the bridge
    pick_position: 0.3
    stiffness: 0.00001
    buzz: 0.6
    pan_randomness: 0.4
    amp_envelope: {attack_s: 0.015, release_s: 3}
    filter: {cutoff_hz: 9000, velocity_octaves: 2}
controllers:
  mod_wheel: {}
effects:
  - {type: eq, bands: [{type: peak, frequency_hz: 2200, gain_db: 10, q: 0.5}]}
  - {type: reverb, time_s: 2.5, mix: 0.2}
modulation:
  - {source: wheel, target: layers.0.buzz, amount: 0.4}
  - {source: wheel, target: effects.0.bands.0.gain_db, amount: 5}
  - {source: key, target: layers.0.buzz, octaves: -0.6}
