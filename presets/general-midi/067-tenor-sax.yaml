name: Tenor sax
category: winds
description: A husky jazz tenor that scoops into its notes, and is half breath when soft
volume_db: -7.5
layers:
  - engine: add
    resonance:  # a chesty peak near 500 Hz, and the bite of a high-baffled mouthpiece near 2.6 kHz
      points: [[100, -13], [220, -3], [480, 5], [680, 7], [880, -1], [1300, 10],
               [1850, 3], [2600, 16], [3600, 10], [5000, 2], [10000, -16]]
    amp_envelope: {attack_s: 0.028, decay_s: 0.45, sustain: 0.82, release_s: 0.15}
    pitch_envelope: {start_cents: -50, attack_s: 0.05}
    # The jaw's vibrato moves pitch, level and colour together.
    pitch_lfo: {rate_hz: 4.9, stretch: 0.06, fade_in_s: 0.75, depth_cents: 14, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 4.9, stretch: 0.06, fade_in_s: 0.75, depth: 0.2, depth_randomness: 0.5}
    filter_lfo: {rate_hz: 4.9, stretch: 0.06, fade_in_s: 0.75, depth_octaves: 0.4}
    filter: {type: lowpass_1pole, cutoff_hz: 7000, key_tracking: 0.55, velocity_octaves: 4.4}
    filter_envelope: {start_octaves: -2.2, peak_octaves: 0.4, attack_s: 0.05, decay_s: 0.3}
    velocity_sensing: 1.25  # the tone follows velocity further than the breath, which leaves a subtone
    voices:
      - {wave: saw, level_randomness: 0.12, phase_randomness: 0.05, velocity_sensing: 0.4}
      - {wave: white_noise, volume_db: -31, bypass_filter: true, filter: {type: bandpass, cutoff_hz: 1900, q: 1.1}}
