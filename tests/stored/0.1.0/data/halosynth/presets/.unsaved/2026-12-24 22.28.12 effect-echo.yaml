format: 1
layers:
  - engine: add
    amp_envelope: {release_s: 0.05}
    filter: {type: lowpass, cutoff_hz: 700}
    voices:
      - {wave: saw}
effects:
  - {type: echo, preset: canyon}
