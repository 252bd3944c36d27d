name: Synth brass
category: brass
description: Two saws of an analogue polysynth, with a filter that snaps open and sinks back
volume_db: -11.5
layers:
  - engine: add
    velocity_sensing: 2
    amp_envelope: {attack_s: 0.006, decay_s: 0.5, sustain: 0.75, release_s: 0.24}
    filter: {cutoff_hz: 2700, q: 1, key_tracking: 0.45, velocity_octaves: 2}
    filter_envelope:  # a quick rise with an overshoot is what the ear takes for brass
      {start_octaves: -1.5, attack_s: 0.035, peak_octaves: 1.3, decay_s: 0.4, release_s: 0.2, end_octaves: -1.5}
    voices:
      - {wave: saw, detune_cents: -4, pan: -0.25}
      - wave: saw
        detune_cents: 7
        pan: 0.5
        volume_db: -3
        pitch_envelope: {start_cents: -70, attack_s: 0.06}  # one oscillator scoops: the clash is the lips' buzz
