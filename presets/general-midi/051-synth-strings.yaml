name: Synth strings
category: strings
description: A string machine of the seventies, with saws in octaves that drift slowly and shiver fast
volume_db: -8.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.1, release_s: 1.2}
    filter: {cutoff_hz: 3600, q: 0.6, key_tracking: 0.7, velocity_octaves: 1.5}
    voices:
      - wave: saw
        harmonics: [1, 0.3]  # the 8' and 4' stops come from one divider, so they never beat
        harmonic_phases: [0.5, 0.5]
        unison: 4  # the ensemble's delay lines, each on its own slow sweep
        unison_spread_cents: 26
        unison_vibrato: 0.5
        unison_vibrato_hz: 0.7
        stereo_spread: 0.8
effects:  # the fast sweep, which all notes share
  - {type: vibrato, rate_hz: 6.1, depth_cents: 8, stereo_phase: 0.33}
