name: Synth voice
category: voices
description: The airy "uh" of an early sampler, whose formants follow the keys
volume_db: -7.5
layers:
  - engine: formant
    voice: soprano
    vowels: [uh]
    bandwidth_factor: 1.5
    tilt_db: -1
    noise: 0.85
    noise_above_hz: 2200  # a clean core under a halo of breath
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.05, release_s: 0.7}
    pitch_lfo: {rate_hz: 4.6, depth_cents: 6, start: random}
    filter: {cutoff_hz: 8000, velocity_octaves: 1.8}
effects:
  - {type: chorus, preset: subtle}
modulation:
  - {source: key, target: layers.0.shift_semitones, amount: 4}
