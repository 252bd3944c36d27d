format: 1
name: Écho lead
layers:
  - engine: add
    amp_envelope: {release_s: 0.05}
    voices:
      - {wave: saw}
effects:
  - {type: echo, preset: canyon}
