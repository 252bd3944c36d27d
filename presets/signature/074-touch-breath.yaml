name: Touch breath
category: winds
description: For MPE. Each finger holds a breath of air; press to focus it into a tone, and slide up to overblow
controllers:
  cutoff_octaves: 1.2
  channel_pressure: &press {level_db: 5, cutoff_octaves: 0.7}
  key_pressure: *press
volume_db: -11
layers:
  - engine: sub
    name: air
    harmonics: [1, 0.3, 0.4, 0.14, 0.16, 0.09, 0.06, 0.06, 0.04, 0.04, 0.03]
    bandwidth_cents: 45
    bandwidth_scale: 0.4
    bandwidth_envelope: {start_octaves: 2, attack_s: 0.1}
    velocity_sensing: 1
    amp_envelope: &blow {attack_s: 0.05, release_s: 0.45}
    filter: &lips {cutoff_hz: 3500, key_tracking: 0.6, velocity_octaves: 1.5}
  - engine: add
    name: tone
    volume_db: -14
    velocity_sensing: 1
    amp_envelope: *blow
    filter: *lips
    voices:
      - {harmonics: [1, 0.25, 0.4, 0.12, 0.14, 0.04, 0.05]}
      - {harmonics: [0, 1, 0.3, 0.35, 0, 0.15, 0, 0.06], volume_db: -20}  # the pipe's second register
effects:
  - {type: hall, time_s: 3, mix: 0.28}
modulation:
  - {source: pressure, target: layers.0.bandwidth_cents, octaves: -1.5}
  - {source: pressure, target: layers.0.volume_db, amount: -12}
  - {source: pressure, target: layers.1.volume_db, amount: 15}
  - {source: timbre, target: layers.1.voices.1.volume_db, amount: 20}
  - {source: timbre, target: layers.1.voices.0.volume_db, amount: -7}
