name: Voice oohs
category: voices
description: A close, soft "doo"
volume_db: -8
layers:
  - engine: formant
    voice: alto
    vowels: [d, u]
    own_vowels:
      - name: d  # as the tongue leaves the teeth, the second formant falls from here and the first rises
        formants: [{hz: 230}, {hz: 1750, bandwidth_hz: 400, gain_db: -12}, {hz: 2900, bandwidth_hz: 600, gain_db: -17}]
    vowels_per_s: 16
    glide_s: 0.005
    tilt_db: -2
    noise: 0.35
    noise_above_hz: 2200
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.02, decay_s: 0.35, sustain: 0.75, release_s: 0.35}
    pitch_envelope: {start_cents: -50, attack_s: 0.06}
    pitch_lfo: {rate_hz: 5.4, depth_cents: 13, delay_s: 0.3, fade_in_s: 0.5, rate_randomness_octaves: 0.25}
    filter: {cutoff_hz: 3200, velocity_octaves: 2}
