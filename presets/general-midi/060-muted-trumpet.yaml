name: Muted trumpet
category: brass
description: A trumpet with a metal mute in its bell, thin, nasal and close
volume_db: -9
layers:
  - engine: add
    resonance:  # the mute's cavity swallows the open horn's formant, and rings in narrow peaks above it
      points: [[200, -20], [400, -16], [800, -14], [1450, -17], [1900, -3], [2400, -13], [3100, -2], [3700, -8],
               [4700, 4], [6200, 0], [9000, -4], [14000, -16]]
    amp_envelope: {attack_s: 0.02, release_s: 0.15}
    pitch_envelope: {start_cents: -40, attack_s: 0.035}
    pitch_lfo: {rate_hz: 5.3, depth_cents: 8, delay_s: 0.3, fade_in_s: 0.5, depth_randomness: 0.3}
    filter: {cutoff_hz: 9000, q: 0.6, key_tracking: 0.3, velocity_octaves: 2.8}
    filter_envelope: {start_octaves: -1.8, attack_s: 0.04, release_s: 0.12, end_octaves: -1.5}
    voices:
      - {wave: saw, phase_randomness: 0.1}  # the cavity smears the lips' pulses
      - wave: white_noise  # air through the mute's narrow opening
        volume_db: -27
        amp_envelope: {attack_s: 0.004, decay_s: 0.15, sustain: 0.3}
        filter: {type: bandpass, cutoff_hz: 4500, q: 2}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1}
