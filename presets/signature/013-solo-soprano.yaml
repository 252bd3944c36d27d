name: Solo soprano
category: voices
description: One high voice in a hall. The mod wheel rounds her "ah" to "oo"
mode: legato
portamento: {enabled: true, time_s: 0.09, between: overlapping}
controllers:
  mod_wheel: {vibrato_cents: 0}
volume_db: -9
layers:
  - engine: formant
    voice: soprano
    vowels: [a, o, u]
    bandwidth_factor: 1.6  # her harmonics lie far apart, and narrow formants would fall between them
    tilt_db: -6
    noise: 0.12
    noise_above_hz: 3000
    amp_envelope: {attack_s: 0.12, release_s: 0.25}
    pitch_envelope: {start_cents: -45, attack_s: 0.11}  # a singer finds the note from below
    pitch_lfo: {rate_hz: 6, depth_cents: 38, delay_s: 0.2, fade_in_s: 0.6, depth_randomness: 0.25,
                rate_randomness_octaves: 0.12}
    filter: {cutoff_hz: 7000}
effects:
  - {type: hall, time_s: 2.4, mix: 0.22}
modulation:
  - {source: wheel, target: layers.0.position, amount: 1}
  - {source: velocity, target: layers.0.tilt_db, amount: 6}  # effort lifts the upper formants most
