name: Tape flutes
category: winds
description: A keyboard of tape loops, with their flutter and breath
volume_db: -8
layers:
  - engine: sample
    zones:  # roots and loops are found, and each key takes the nearest root
      - {file: "factory:tape-flute-57.flac"}
      - {file: "factory:tape-flute-69.flac"}
      - {file: "factory:tape-flute-81.flac"}
    pitch_envelope: {start_cents: -35, attack_s: 0.05}  # the tape comes up to speed
    pitch_lfo: {rate_hz: 0.7, depth_cents: 4, start: random}  # wow
    amp_envelope: {release_s: 0.08}  # a key lifts its tape off the head
    filter: {cutoff_hz: 5000, velocity_octaves: 2}
effects:
  - {type: reverb, time_s: 1.4, mix: 0.18}
