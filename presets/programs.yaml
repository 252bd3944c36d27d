# Which preset each program change loads: bank (controller 0), then program (from 0, as it is sent), then name.

0:  # General MIDI. A missing program takes the nearest, from its own family of eight if it can.
  0: soft-piano
  4: electric-piano
  12: marimba
  14: glass-bells
  16: drawbar-organ
  27: clean-guitar
  33: round-bass
  38: acid-bass
  48: string-ensemble
  52: warm-choir
  62: synth-brass
  71: hollow-reed
  73: breath-flute
  76: blown-bottle
  81: saw-lead
  89: warm-pad
  95: sweep-pad
  98: wind-chimes
  108: marimba
  114: marimba
  122: sea-wind

120:  # Drum kits, for channel 10, bank 120 and XG's bank 127. A missing kit takes one of its family, or else the first.
  0: drum-kit
