name: Drawbar organ
category: organ
description: Tone wheels at 86 8604 002 through a turning speaker, which the mod wheel speeds up
controllers: {mod_wheel: {vibrato_cents: 0}}
volume_db: -8
layers:
  - engine: add
    velocity_sensing: 2
    resonance: {points: [[30, -9], [90, 0]]}  # the cabinet gives little of the lowest octave
    amp_envelope: {attack_s: 0.004, release_s: 0.08}
    filter: {cutoff_hz: 3200, q: 0.6, key_tracking: 0.5, velocity_octaves: 2}
    voices:
      - harmonics: [1, 1, 0, 0.5, 0, 0, 0, 0.25, 0, 0, 0, 0, 0, 0, 0, 0.125]  # 16', 8', 4', 2' and 1'; a step is 3 dB
        transpose_semitones: -12
        start_randomness: 0.5  # the wheels never stop turning
      - {transpose_semitones: 7, volume_db: -10, start_randomness: 0.5}  # 5 1/3', from a wheel that is a tempered fifth
      - wave: white_noise  # the key's contacts bounce
        volume_db: -7
        amp_envelope: {attack_s: 0, decay_s: 0.03, sustain: 0}
effects:  # the horn's circling bends the pitch, and its beam sweeps past each microphone in turn
  - {type: chorus, rate_hz: 0.8, delay_ms: 0.6, depth_ms: 0.7, stereo_phase: 0.4, mix: 0.75}
  - {type: tremolo, rate_hz: 0.8, depth: 0.25, stereo_phase: 0.4}
modulation:
  - {source: wheel, target: effects.0.rate_hz, amount: 5.9}
  - {source: wheel, target: effects.1.rate_hz, amount: 5.9}
  - {source: key, target: layers.0.volume_db, amount: 0.7}
