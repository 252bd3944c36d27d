name: Choir pad
category: pad
description: A slow, distant choir that opens from "oo" and drifts between "oh" and "eh"
volume_db: -8.5
layers:
  - engine: pad
    wave: saw
    bandwidth_cents: 28
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.45, release_s: 2}
    filter:  # the cutoff picks the vowel: 1 kHz is the first, and each octave one more
      type: formant
      cutoff_hz: 2400
      q: 0.3  # no two throats are alike, so a choir's formants are broad
      stages: 2
      velocity_octaves: 0.8
      formant: {vowels: [u, o, e, e, i, u, u, u], clearness: 0.5}
    filter_envelope: {start_octaves: -1.1, attack_s: 1.3}
    filter_lfo: {rate_hz: 0.17, depth_octaves: 0.45, start: random, fade_in_s: 1}
