format: 1
layers:
  - engine: add
    amp_envelope: {release_s: 0.05}
    voices:
      - {wave: saw}
effects:
  - {type: compressor, preset: limiter, threshold_db: -30}
