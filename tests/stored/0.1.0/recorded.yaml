format: 1
layers:
  - {engine: sample, file: reed-A3.flac}
