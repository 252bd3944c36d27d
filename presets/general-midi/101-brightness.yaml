name: Brightness
category: texture
description: A shining pad that speaks at once and leaves a long glow
volume_db: -9.5
layers:
  - engine: pad
    wave: saw
    harmonics: [1, 0, 0, -0.1, 0, 0, 0, -0.06]  # saws two and three octaves up, in phase with its even harmonics
    bandwidth_cents: 18
    profile: {peaks: 3}  # three detuned oscillators glitter, where a smooth band would hiss
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.025, decay_s: 0.8, sustain: 0.75, release_s: 2.1}
    filter: {cutoff_hz: 3600, q: 0.6, key_tracking: 0.75, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: 1.2, peak_octaves: 1.2, decay_s: 0.7, end_octaves: -1.2, release_s: 1.9}
