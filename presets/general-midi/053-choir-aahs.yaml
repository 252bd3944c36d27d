name: Choir aahs
category: voices
description: Men on the left and women on the right, on "ah"
volume_db: -10.5
layers:
  - &section
    engine: formant
    voice: bass
    vowels: [a]
    bandwidth_factor: 1.4  # no two throats are alike, so a section's formants are broad
    noise: 0.2
    noise_above_hz: 3000
    pan: -0.4
    detune_cents: -5
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.2, release_s: 0.8}
    pitch_envelope: {start_cents: -25, attack_s: 0.15}
    pitch_lfo: {rate_hz: 5.2, depth_cents: 17, start: random, depth_randomness: 0.6, rate_randomness_octaves: 0.4}
    filter: {cutoff_hz: 6000, velocity_octaves: 1.5}
  - <<: *section
    voice: alto
    pan: 0.4
    detune_cents: 5
    pitch_envelope: {start_cents: 15, attack_s: 0.2}
    pitch_lfo: {rate_hz: 6.3, depth_cents: 19, start: random, depth_randomness: 0.6, rate_randomness_octaves: 0.4}
effects:
  - {type: chorus, preset: ensemble}  # makes a section of each singer
modulation:  # the men have the low notes, and the women the high ones
  - {source: key, target: layers.0.volume_db, amount: -3}
  - {source: key, target: layers.1.volume_db, amount: 3}
  - {source: key, target: layers.0.shift_semitones, amount: 1}
