name: Flute
category: winds
description: A silver concert flute, rich in its low octave and pure above, with breath in the tone
volume_db: -0.5
layers:
  - engine: add
    resonance:  # low fundamentals radiate poorly, and the tube's resonances fade above 2 kHz
      points: [[260, -9], [520, 0], [800, 0], [1150, -4], [1750, 0], [2500, -8], [4500, -13], [10000, -22]]
    amp_envelope: {attack_s: 0.05, release_s: 0.18, stretch: 0.25}
    pitch_envelope: {start_cents: -14, attack_s: 0.05}
    pitch_lfo: {rate_hz: 5.3, depth_cents: 9, delay_s: 0.15, fade_in_s: 0.35, depth_randomness: 0.3, rate_randomness_octaves: 0.15}
    filter: &jet {cutoff_hz: 5200, q: 0.5, key_tracking: 0.6, velocity_octaves: 2.2}
    filter_envelope: {start_octaves: -1.2, attack_s: 0.07}
    voices:
      - {harmonics: [1, 0.4, 0.34, 0.11, 0.15, 0.13, 0.09, 0.05, 0.035, 0.03, 0.025, 0.015], level_randomness: 0.1}
      - {wave: white_noise, volume_db: -37, bypass_filter: true, filter: {type: bandpass, cutoff_hz: 3000, q: 0.6}}
  - engine: sub
    name: breath  # the tube colours the jet's noise, which is heard before the tone
    harmonics: [1, 0.9, 0.7, 0.4]
    bandwidth_cents: 70
    stages: 1
    stereo: false
    volume_db: -18
    amp_envelope: {attack_s: 0.008, decay_s: 0.12, sustain: 0.3, release_s: 0.12}
    filter: *jet
modulation:  # the vibrato is a pulse of the breath: louder and brighter as it goes sharp
  - {source: layers.0.pitch_lfo, target: layers.0.volume_db, amount: 1.3}
  - {source: layers.0.pitch_lfo, target: layers.0.filter.cutoff_hz, octaves: 0.35}
