name: Orchestra hit
category: strings
description: The whole orchestra on one short chord, of octaves and fifths so that it fits major and minor
volume_db: -8
layers:
  - engine: pad
    name: tutti
    wave: saw
    transpose_semitones: -12
    harmonics: [1, 0.8, 0.6, 0.5, 0, 0.3, 0, 0.25]  # each is a section, from the basses up
    harmonic_phases: [0.5, 0.5, 0.5, 0.5, 0, 0.5, 0, 0.5]  # with the saws' edges together, no harmonic cancels
    bandwidth_cents: 45
    profile: {reach: 24, contour: {mode: add, amount: 0.05}}  # a wide skirt under each harmonic: the roar of the attack
    velocity_sensing: 2
    # Brass blares for a tenth of a second, and the rest is the stage ringing.
    amp_envelope: {points: [[0, 0], [0.012, 1], [0.11, 0.85], [0.2, 0.35], [0.9, 0]], stretch: 0.5,
                   forced_release: false}
    filter: {cutoff_hz: 2600, q: 0.6, key_tracking: 0.5, velocity_octaves: 1.6}
    filter_envelope: {points: [[0, 0], [0.02, 0.9], [0.9, -0.5]], forced_release: false}
  - engine: add
    name: drums
    volume_db: -5
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.003, decay_s: 0.5, sustain: 0, forced_release: false}
    filter: {cutoff_hz: 4500, key_tracking: 0.5, velocity_octaves: 2}
    voices:
      - {harmonics: [0, 1, 0.6, 0.3], transpose_semitones: -24}  # the kettledrum's modes lie near 2 : 3 : 4
      - {wave: pink_noise, filter: {type: highpass, cutoff_hz: 90}}
