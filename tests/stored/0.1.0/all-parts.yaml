format: 1
parts:
  - {instrument: round-bass, channel: 2}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: drum-kit}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
  - {instrument: grand-piano}
