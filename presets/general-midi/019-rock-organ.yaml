name: Rock organ
category: organ
description: Most drawbars out, into a growling valve amplifier and a fast speaker, which the mod wheel brakes
controllers: {mod_wheel: {vibrato_cents: 0}}
volume_db: -4
layers:
  - engine: add
    resonance: {points: [[30, -12], [160, 0]]}  # deep bass would turn the growl to mud
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.004, release_s: 0.13}
    filter: {cutoff_hz: 4500, q: 0.7, key_tracking: 0.3, velocity_octaves: 1.8}
    voices:
      - harmonics: [0.6, 1, 0.8, 0.6, 0, 0.55, 0, 0.4, 0, 0.2, 0, 0.28, 0, 0, 0, 0.3]  # from the 16' drawbar up
        transpose_semitones: -12
        phase_randomness: 0.5  # each wheel is wherever it happens to be
      - wave: white_noise  # key click
        volume_db: -8
        amp_envelope: {attack_s: 0, decay_s: 0.03, sustain: 0}
effects:  # all notes share the amplifier, so chords growl more than single notes
  - {type: distortion, shaper: {drive: 0.56, offset: 0.03}, stereo: false, lowpass_hz: 5500}
  - {type: chorus, rate_hz: 6.6, delay_ms: 0.5, depth_ms: 0.55, stereo_phase: 0.35, mix: 0.7}
  - {type: tremolo, rate_hz: 5.8, depth: 0.3, stereo_phase: 0.5}  # the bass drum turns slower than the horn
modulation:
  - {source: wheel, target: effects.1.rate_hz, octaves: -3}
  - {source: wheel, target: effects.2.rate_hz, octaves: -3}
