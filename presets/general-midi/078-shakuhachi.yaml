name: Shakuhachi
category: winds
description: An end-blown bamboo flute that bends up into each note on a gust of breath
volume_db: -7
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.075, decay_s: 0.6, sustain: 0.6, release_s: 0.2, stretch: 0.25}
    pitch_envelope: {start_cents: -70, attack_s: 0.075, end_cents: -40, release_s: 0.2}  # the chin lifts and sinks
    # Shaking the head makes a slow, wide vibrato, late in the note.
    pitch_lfo: {rate_hz: 4.6, stretch: 0.06, fade_in_s: 1.1, depth_cents: 21, depth_randomness: 0.4}
    amp_lfo: {rate_hz: 4.6, stretch: 0.06, fade_in_s: 1.1, depth: 0.32, depth_randomness: 0.5}
    filter: &jet {cutoff_hz: 5500, q: 0.55, key_tracking: 0.5, velocity_octaves: 2}
    voices:
      - {harmonics: [1, 0.12, 0.18, 0.06, 0.035, 0.035, 0.025, 0.014, 0.012, 0.008], level_randomness: 0.15}
      - {wave: white_noise, volume_db: -27, filter: {type: bandpass, cutoff_hz: 2400, q: 0.7}}
  - engine: sub
    name: gust  # muraiki: a hard attack nearly overblows to the octave
    harmonics: [0.6, 1, 0.7, 0.5, 0.35]
    bandwidth_cents: 90
    stages: 1
    stereo: false
    volume_db: -5
    velocity_sensing: 2.9
    amp_envelope: {attack_s: 0.02, decay_s: 0.35, sustain: 0.14, release_s: 0.15}
    filter: *jet
