name: Fretless bass
category: bass
description: A string that lies on the bare fingerboard, so each note opens into a growl
volume_db: -10
layers:
  - engine: pluck
    decay_s: 7.5
    decay_stretch: 0.3
    brightness: 0.46
    hardness_hz: 600
    velocity_octaves: 2
    pick_position: 0.26
    pickup_position: 0.09
    stiffness: 0.00002
    buzz: 0.3  # harmonics swell after the attack, instead of only fading
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.008, release_s: 0.11}
    pitch_envelope: {start_cents: -18, attack_s: 0.07}  # the finger rolls into the note
    pitch_lfo: {rate_hz: 4.6}
    filter: {cutoff_hz: 1500, q: 1.2}
effects:
  - type: eq
    bands:
      - {type: low_shelf, frequency_hz: 110, gain_db: 5}
      - {type: peak, frequency_hz: 750, gain_db: 5, q: 1.1}
modulation:
  - {source: velocity, target: layers.0.buzz, amount: 0.5}
  - {source: pressure, target: layers.0.buzz, amount: 0.3}
