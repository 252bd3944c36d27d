"""What controller 0, bank select, means."""

# Songs choose GS's variations with the low numbers, so other banks keep clear of those.
GENERAL_MIDI_BANK = 0
SIGNATURE_BANK = 96
USER_BANK = 100  # controller 32 picks the sub-folder; 0 is the folder itself
DRUM_BANK = 120  # these two are General MIDI 2's
MELODIC_BANK = 121
XG_EFFECT_KIT_BANK = 126
XG_DRUM_BANK = 127
