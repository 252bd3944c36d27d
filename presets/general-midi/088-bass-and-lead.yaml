name: Bass and lead
category: lead
description: A thick bass under the left hand that turns into a biting lead under the right
volume_db: -9.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.002, decay_s: 0.9, sustain: 0.5, release_s: 0.05}
    filter: {cutoff_hz: 2800, q: 1.4, key_tracking: 0.15, velocity_octaves: 1.6}
    filter_envelope: {start_octaves: 2, peak_octaves: 2, decay_s: 0.3}
    voices:
      - {wave: saw}
      - {wave: saw, transpose_semitones: 12, detune_cents: 5, volume_db: -12}  # the edge
      - wave: square  # the bass: its filter does not follow the keys, so it fades out above middle C
        volume_db: -7
        filter: {type: lowpass_1pole, cutoff_hz: 220}
