name: Charang lead
category: lead
description: A hard, nasal lead like a guitar through a fuzz box
volume_db: -10.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, decay_s: 1.2, sustain: 0.6, release_s: 0.1}
    pitch_envelope: {start_cents: 25, attack_s: 0.04}  # a string that is picked hard starts sharp
    pitch_lfo: {rate_hz: 5.6, depth_cents: 9, delay_s: 0.4, fade_in_s: 0.5}
    resonance:  # a loudspeaker's honk and presence
      points: [[90, -5], [250, -2], [600, -4], [1200, 1], [1800, -1], [3000, 4], [4500, 3], [9000, -10]]
    filter: {cutoff_hz: 6000, q: 1, key_tracking: 0.2, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: 1, peak_octaves: 1, decay_s: 0.4}
    voices:
      - {wave: pulse, shape: 0.22}  # what clipping leaves of a string picked near the bridge
      - wave: saw
        warp: {speed: 3.4, depth: 0}  # hard sync, for the pick's clang
        detune_cents: 6
        volume_db: -5
        amp_envelope: {attack_s: 0, decay_s: 0.8, sustain: 0.45, release_s: 1}
