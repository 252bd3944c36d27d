name: Phased strings
category: pad
description: Silky synthetic strings in a slow, deep phaser. The mod wheel makes it swirl
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -6.5
layers:
  - engine: pad
    wave: saw
    harmonics: [1, 0.4, 0, 0.12]  # saws at 8', 4' and 2'
    harmonic_phases: [0.5, 0.5, 0, 0.5]  # with their edges together, so that no harmonic cancels
    bandwidth_cents: 18
    profile: {peaks: 3}  # three detuned ranks, not a crowd
    velocity_sensing: 1
    amp_envelope: {attack_s: 0.15, release_s: 1.8}
    filter: {cutoff_hz: 7000, q: 0.6, key_tracking: 0.3, velocity_octaves: 1.5}
effects:
  - {type: phaser, stages: 6, rate_hz: 0.13, feedback: 0.55, low_hz: 450, high_hz: 3200, stereo_phase: 0.3}
  - {type: echo, preset: tape, offset_ms: 45, feedback: 0.4, mix: 0.2}
  - {type: hall, preset: plate, time_s: 3, mix: 0.22}
modulation:
  - {source: wheel, target: effects.0.rate_hz, octaves: 4.5}
