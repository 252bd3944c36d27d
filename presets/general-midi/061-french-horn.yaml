name: French horn
category: brass
description: Two horns in unison, mellow and distant, and brassy only when pressed
volume_db: -9
layers:
  - engine: add
    resonance:  # the formant is near 450 Hz; the bell faces backwards, and the hand in it shades the treble
      points: [[60, -32], [120, -21], [250, -10], [460, 0], [620, 0], [850, -5], [1500, -6], [3500, -9], [8000, -21]]
    amp_envelope: {attack_s: 0.04, release_s: 0.3}
    pitch_lfo: {rate_hz: 5}
    filter: {cutoff_hz: 2400, q: 0.5, key_tracking: 0.3, velocity_octaves: 3.2, velocity_sensing: 1.4}
    filter_envelope: {start_octaves: -1.6, attack_s: 0.09, release_s: 0.25, end_octaves: -1.5}
    voices:
      - wave: saw
        pan: -0.1
        pitch_envelope: {start_cents: -30, attack_s: 0.05}
        pitch_lfo: {shape: random, rate_hz: 2.3, depth_cents: 4, smoothing_hz: 3}
      - waveform_of: 0  # the second player is softer, so that their beats never cancel the note
        volume_db: -9
        pan: 0.6
        detune_cents: 6
        delay_s: 0.015
        amp_envelope: {attack_s: 0.06, release_s: 0.3}
        pitch_envelope: {start_cents: 20, attack_s: 0.08}
        pitch_lfo: {shape: random, rate_hz: 1.7, depth_cents: 6, smoothing_hz: 2}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1.2}
  - {source: expression, target: layers.0.filter.cutoff_hz, octaves: 1}  # a swell brightens; it rests at full
