name: Breath flute
category: winds
description: A burst of air that narrows into a tone
volume_db: -7
layers:
  - engine: sub
    harmonics: [1, 0.35, 0.16, 0.06, 0.03]
    bandwidth_cents: 2
    bandwidth_envelope: {start_octaves: 4, attack_s: 0.1}
    stages: 3
    stereo: false
    amp_envelope: {attack_s: 0.06, decay_s: 0.3, sustain: 0.9, release_s: 0.16}
    pitch_lfo: {rate_hz: 5.2, depth_cents: 9, delay_s: 0.3, fade_in_s: 0.5}
    filter: {cutoff_hz: 3500, key_tracking: 0.7, velocity_octaves: 2}
  - engine: sub  # the breath
    harmonics: [0.6, 1, 0.8, 0.6, 0.4]
    bandwidth_cents: 350
    volume_db: -19
    amp_envelope: {attack_s: 0.02, decay_s: 0.18, sustain: 0.35, release_s: 0.1}
    filter: {cutoff_hz: 3500, key_tracking: 0.7}
effects:
  - {type: reverb, time_s: 2, mix: 0.22}
