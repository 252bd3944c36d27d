name: Voice lead
category: lead
description: A quick, clear "wah" that cuts through
volume_db: -8.5
layers:
  - engine: formant
    vowels: [u, o, a]
    vowels_per_s: 20
    modulator: pulse  # a burst of each formant in every period, as in the first synthetic voices
    bandwidth_factor: 2.5
    tilt_db: -2
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.012, decay_s: 0.3, sustain: 0.85, release_s: 0.25}
    pitch_envelope: {start_cents: -60, attack_s: 0.05}
    pitch_lfo: {rate_hz: 5.8, depth_cents: 16, delay_s: 0.25, fade_in_s: 0.3}
    filter: {cutoff_hz: 5500, velocity_octaves: 1.5}
