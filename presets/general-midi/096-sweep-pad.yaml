name: Sweep pad
category: pad
description: A resonant filter that climbs slowly through the harmonics, and sinks again
volume_db: -13.5
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 24
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.4, release_s: 2.2}
    filter: {cutoff_hz: 700, q: 3.5, stages: 2, key_tracking: 0.45, velocity_octaves: 1}
    filter_envelope: {points: [[0, 0], [1.6, 1.9], [3, 0.7], [2, -0.3]], sustain_point: 2}
    # Long chords keep moving once the envelope has come to rest.
    filter_lfo: {rate_hz: 0.14, depth_octaves: 0.7, delay_s: 4, fade_in_s: 1}
