# Which preset each program change loads: bank (controller 0), then program (from 0, as it is sent), then name.

0:  # General MIDI. A missing program takes the nearest, from its own family of eight if it can.

1:  # Presets that have no place in General MIDI.

120:  # Drum kits, for channel 10 and for banks 120 and 127. A missing kit takes one of its family, or else the first.
