format: 1
name: Wobble bass
category: bass
description: An FM growl that pulses in eighth notes with the tempo. The mod wheel tears it open
volume_db: -13
mode: mono
controllers:
  mod_wheel: {cutoff_octaves: 1}
layers:
  - engine: add
    velocity_sensing: 0.8
    amp_envelope: {attack_s: 0.004, release_s: 0.08}
    filter: {type: ladder_lowpass, cutoff_hz: 1100, q: 5, drive_db: 12, velocity_octaves: 1.2}
    filter_lfo: {sync: "1/8", depth_octaves: 1.8}
    voices:
      - wave: saw
        harmonic_filter: {type: lowpass, harmonic: 12}
        modulator: {type: phase, index_rad: 2, ratio: 2}
      - {volume_db: -3, bypass_filter: true}
effects:
  - type: eq
    bands:
      - {type: highpass, frequency_hz: 15}
  - {type: hall, preset: ambience, mix: 0.12, highpass_hz: 300}
modulation:
  - {source: layers.0.filter_lfo, target: layers.0.voices.0.modulator.index_rad, amount: 1.2}
  - {target: layers.0.voices.0.modulator.index_rad, amount: 4}
