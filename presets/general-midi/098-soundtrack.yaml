name: Soundtrack
category: texture
description: A wide, slow pad in open fifths, for the opening titles
volume_db: -15  # below the common level: it stays behind the tune
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 20
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.25, release_s: 2.3}
    filter: {cutoff_hz: 1800, q: 1.2, key_tracking: 0.8, velocity_octaves: 1.2}
    filter_envelope: {start_octaves: -0.6, attack_s: 1.2, peak_octaves: 0.6, decay_s: 3}
  - engine: pad
    name: fifth  # it arrives later and opens later, so the root is heard first
    wave: saw
    transpose_semitones: 7
    bandwidth_cents: 26
    volume_db: -3
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.55, release_s: 2.3}
    filter: {cutoff_hz: 1800, q: 1.8, key_tracking: 0.8, velocity_octaves: 1.2}
    filter_envelope: {start_octaves: -0.6, attack_s: 2.4, peak_octaves: 0.8, decay_s: 3}
