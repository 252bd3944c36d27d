name: Marimba
category: mallets
description: Wooden bars, whose overtones lie at four and ten times the pitch
layers:
  - engine: add
    volume_db: 4
    amp_envelope: {attack_s: 0.001, decay_s: 0.9, sustain: 0, release_s: 0.3, stretch: 0.6}
    filter: {cutoff_hz: 3800, key_tracking: 1}
    voices:
      - {wave: sine}
      - {transpose_semitones: 24, volume_db: -7, amp_envelope: {attack_s: 0, decay_s: 0.2, sustain: 0, stretch: 0.6}}
      - transpose_semitones: 39.8
        volume_db: -13
        velocity_sensing: 1
        amp_envelope: {attack_s: 0, decay_s: 0.06, sustain: 0}
effects:
  - {type: reverb, time_s: 1.3, mix: 0.15}
