name: Analog strings
category: strings
description: A polysynth's strings, from a pulse of moving width and a saw beside it
volume_db: -12.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.06, decay_s: 1.2, sustain: 0.8, release_s: 1.4}
    filter: {cutoff_hz: 2700, q: 0.8, key_tracking: 0.6, velocity_octaves: 1.5}
    filter_envelope: {start_octaves: -0.5, attack_s: 0.15, peak_octaves: 0.5, decay_s: 1, release_s: 1, end_octaves: -1}
    voices:
      # A saw less a shifted copy of itself is a pulse. Its sweeping width sounds like two players drifting apart.
      - wave: saw
        pan: -0.25
        detune_cents: -2
        antialias: false
        modulator: {type: pulse, fixed_hz: 0.9, index_rad: 0.9}
      - {wave: saw, pan: 0.6, detune_cents: 5, volume_db: -4, start_randomness: 0.5}
