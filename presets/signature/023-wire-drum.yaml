name: Wire drum
category: percussion
description: Karplus and Strong's drum, from brushed toms to snares; the wheel turns it back into a string
volume_db: -4.5
layers:
  - engine: pluck
    drum: 1
    excitation: noise
    decay_s: 0.5
    decay_stretch: 0.4
    brightness: 0.8
    hardness_hz: 20000
    pan_randomness: 0.3
    amp_envelope: {release_s: 0.6}
    filter: {cutoff_hz: 7000, q: 1.2, key_tracking: 0.8, velocity_octaves: 1.5}
  - engine: pluck  # the head under the snares
    volume_db: -2
    drum: 0.25
    decay_s: 0.4
    hardness_hz: 500
    pick_position: 0.4
    stiffness: 0.002
    amp_envelope: {release_s: 0.6}
    pitch_envelope: {start_cents: 500, attack_s: 0.04}
controllers:
  mod_wheel: {}
effects:
  - {type: reverb, time_s: 0.9, mix: 0.15}
modulation:
  - {source: wheel, target: layers.0.drum, amount: -1}
  - {source: wheel, target: layers.0.decay_s, octaves: 2}
