name: Sweep pad
category: pad
description: A resonant filter that climbs slowly through the harmonics, and sinks again
volume_db: -5
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 24
    amp_envelope: {attack_s: 0.3, release_s: 1.9}
    filter: {cutoff_hz: 900, q: 3.5, stages: 2, key_tracking: 0.6, velocity_octaves: 1}
    filter_envelope: {start_octaves: -0.2, attack_s: 1.6, peak_octaves: 2, decay_s: 3, sustain_octaves: 0.6, end_octaves: -0.5, release_s: 2}
    # Long chords keep moving once the envelope has come to rest.
    filter_lfo: {rate_hz: 0.14, depth_octaves: 0.7, delay_s: 4, fade_in_s: 1}
