name: Lap steel
category: lead
description: A bar slides between overlapping keys without a new pluck; pressure swells the volume pedal
mode: legato
portamento: {enabled: true, time_s: 0.14, between: overlapping}
volume_db: -6
layers:
  - engine: pluck
    decay_s: 16
    brightness: 0.9
    hardness_hz: 6000
    pick_position: 0.14
    pickup_position: 0.23
    amp_envelope: {attack_s: 0.09, release_s: 0.3}  # the pedal hides the pick
    pitch_envelope: {start_cents: -60, attack_s: 0.09}
    pitch_lfo: {depth_cents: 9, rate_hz: 5.2, delay_s: 0.35, fade_in_s: 0.5}
    filter: {cutoff_hz: 2900, q: 2}
effects:
  - {type: echo, delay_s: 0.36, mix: 0.15}
  - {type: reverb, time_s: 2.4, mix: 0.22}
modulation:
  - {source: pressure, target: layers.0.volume_db, amount: 6}
