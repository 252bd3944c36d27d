name: Oboe
category: winds
description: A plaintive double reed, whose overtones are stronger than its fundamental
volume_db: -8.5
layers:
  - engine: add
    resonance:  # the narrow cone's two formants, near 1.1 and 3 kHz
      points: [[230, -7], [520, 0], [720, -3], [1050, 11], [1500, 11],
               [1950, -2], [2800, 4], [4000, -5], [6000, -13], [12000, -28]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.025, release_s: 0.15}
    pitch_envelope: {start_cents: 12, attack_s: 0.03}  # the tongue leaves the reed pinched
    # The vibrato comes from the breath, so the level swings with it.
    pitch_lfo: {rate_hz: 5.4, stretch: 0.06, fade_in_s: 0.5, depth_cents: 9, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 5.4, stretch: 0.06, fade_in_s: 0.5, depth: 0.22, depth_randomness: 0.5}
    filter: {cutoff_hz: 5600, q: 0.55, key_tracking: 0.25, velocity_octaves: 2}
    filter_envelope: {start_octaves: -1.2, attack_s: 0.03}
    voices:
      - wave: saw
        harmonic_filter: {type: step_highpass, harmonic: 2, amount: 0.55}  # a thin fundamental on every key
        level_randomness: 0.08
      - {wave: white_noise, volume_db: -42, filter: {type: bandpass, cutoff_hz: 2000, q: 1}}
