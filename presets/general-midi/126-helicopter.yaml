name: Helicopter
category: effects
description: The slap of the blades, the buzz of the tail rotor and the whine of the turbine
controllers:
  mod_wheel: {pitch_cents: 300, cutoff_octaves: 1.5}  # nearer, and working harder
volume_db: -6
layers:
  - engine: add
    key_tracking: 0.5
    reference_hz: 95
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.7, release_s: 1.2}
    filter: {cutoff_hz: 2800, q: 0.5, velocity_octaves: 2}
    filter_lfo: {rate_hz: 0.23, depth_octaves: 0.5}
    voices:
      - wave: pink_noise  # each blade hits the vortex of the one before
        volume_db: 8
        amp_lfo: &blades {rate_hz: 15, shape: fast_decay, depth: 0.93, stretch: 0.5, smoothing_hz: 150}
        filter: {type: highpass, cutoff_hz: 90}
      - {harmonics: [1, 0.6, 0.3], transpose_semitones: -3, volume_db: 1, amp_lfo: *blades}
      - {wave: saw, transpose_semitones: 4, volume_db: -15, pan: 0.3}
      - {transpose_semitones: 68, volume_db: -27, unison: 2, unison_spread_cents: 40, unison_vibrato: 1}
