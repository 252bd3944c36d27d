name: Ocarina
category: winds
description: A clay vessel flute, round and steady, that speaks at once
volume_db: -5.5
layers:
  - engine: add
    resonance: {points: [[1200, 0], [6000, -8]]}  # high notes are purer
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.014, decay_s: 0.15, sustain: 0.85, release_s: 0.13}
    # A vessel's pitch follows the breath closely: sharp on the tongued start, sagging at the end.
    pitch_envelope: {start_cents: 30, attack_s: 0.03, end_cents: -50, release_s: 0.12}
    pitch_lfo: {rate_hz: 5.2, stretch: 0.06, fade_in_s: 0.55, depth_cents: 8, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.2, stretch: 0.06, fade_in_s: 0.55, depth: 0.2, depth_randomness: 0.5}
    filter: {cutoff_hz: 3800, q: 0.6, key_tracking: 0.8, velocity_octaves: 2}
    voices:
      - {harmonics: [1, 0.005, 0.1, 0.002, 0.03, 0.001, 0.014]}  # the jet's own overtones, which no resonance supports
      - wave: white_noise
        volume_db: -24
        amp_envelope: {attack_s: 0.002, decay_s: 0.06, sustain: 0.25}
        filter: {type: bandpass, cutoff_hz: 1300, q: 1.2, key_tracking: 0.5}
