format: 1
name: Breath flute
category: winds
description: A burst of air that narrows into a tone
volume_db: -7
layers:
  - engine: sub
    harmonics: [1, 0.35, 0.16, 0.06, 0.03]
    amp_envelope: {attack_s: 0.06, decay_s: 0.3, release_s: 0.16, sustain: 0.9}
    pitch_lfo: {rate_hz: 5.2, delay_s: 0.3, fade_in_s: 0.5, depth_cents: 9}
    filter: {type: lowpass, cutoff_hz: 3500, key_tracking: 0.7, velocity_octaves: 2}
    bandwidth_cents: 2
    bandwidth_envelope: {attack_s: 0.1, start_octaves: 4}
    stages: 3
    stereo: false
  - engine: sub
    harmonics: [0.6, 1, 0.8, 0.6, 0.4]
    volume_db: -19
    amp_envelope: {attack_s: 0.02, decay_s: 0.18, sustain: 0.35}
    filter: {type: lowpass, cutoff_hz: 3500, key_tracking: 0.7}
    bandwidth_cents: 350
effects:
  - {type: reverb, mix: 0.22}
