name: Whispers
category: effects
description: Words that are never quite made out. The mod wheel gives them a voice, on the key's pitch
controllers:
  mod_wheel: {vibrato_cents: 0}
  key_pressure: {level_db: 5, cutoff_octaves: 1}
volume_db: -9
layers:
  - engine: formant
    voice: alto
    vowels: [a, i, s, o, er, e, sh, u, ae, i, uh, s, e, o]
    own_vowels:  # the silent formants keep their places, so that a hiss fades in and does not swoop
      - name: s
        formants: [{hz: 350, gain_db: -50}, {hz: 1600, gain_db: -40}, {hz: 2900, gain_db: -34},
                   {hz: 4500, bandwidth_hz: 900, gain_db: -20}, {hz: 7000, bandwidth_hz: 2500, gain_db: -7}]
      - name: sh
        formants: [{hz: 350, gain_db: -50}, {hz: 1900, gain_db: -20}, {hz: 2800, bandwidth_hz: 700, gain_db: -4},
                   {hz: 3900, bandwidth_hz: 1200, gain_db: -7}, {hz: 5500, bandwidth_hz: 2500, gain_db: -16}]
    position: 0.5
    vowels_per_s: 5
    loop: true
    noise: 1
    tilt_db: 5  # with no glottal pulse, the first formant is weak
    pan_randomness: 0.6
    amp_envelope: {attack_s: 0.06, release_s: 0.3}
    amp_lfo: {shape: random, rate_hz: 3, depth: 0.6, smoothing_hz: 12}
    filter: {cutoff_hz: 11000, velocity_octaves: 2}
effects:
  - {type: hall, time_s: 1.8, mix: 0.2}
modulation:
  - {source: wheel, target: layers.0.noise, amount: -0.95}
  - {source: key, target: layers.0.position, amount: 0.2}  # each key starts on another word
