format: 1
parts:
  - instrument:
      layers:
        - engine: add
          pan: 0.5
          amp_envelope: {release_s: 0.05}
          voices:
            - {wave: saw}
      effects:
        - {type: chorus, preset: doubler}
