name: Brass section
category: brass
description: Trumpets and trombones in unison, with a bite for stabs
volume_db: -10
layers:
  - engine: add
    resonance:  # the trombones' formant near 600 Hz and the trumpets' near 1.2 kHz
      points: [[70, -35], [250, -20], [600, -5], [850, -5], [1250, 0], [2200, -1], [5000, -3], [11000, -12]]
    velocity_sensing: 1.75
    amp_envelope: {attack_s: 0.028, decay_s: 0.3, sustain: 0.8, release_s: 0.28}
    pitch_lfo: {rate_hz: 5.4}
    filter: {cutoff_hz: 3700, q: 0.6, key_tracking: 0.65, velocity_octaves: 2.6}
    filter_envelope:
      {start_octaves: -2.2, attack_s: 0.055, peak_octaves: 0.6, decay_s: 0.3, release_s: 0.22, end_octaves: -2}
    voices:
      - wave: saw  # the lead, whom the others follow
        pitch_envelope: {start_cents: -35, attack_s: 0.03}
      - waveform_of: 0  # the rest, a little late, and never quite agreed on the pitch
        unison: 4
        unison_spread_cents: 24
        unison_vibrato: 0.5
        unison_vibrato_hz: 2.5
        volume_db: -1
        delay_s: 0.01
        amp_envelope: {attack_s: 0.025, release_s: 0.3}
        pitch_envelope: {start_cents: -65, attack_s: 0.06}
modulation:
  - {source: key, target: layers.0.volume_db, amount: 1.2}
  - {source: expression, target: layers.0.filter.cutoff_hz, octaves: 1}  # a swell brightens; it rests at full
