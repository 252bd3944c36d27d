"""From recorded notes to a playable instrument.

audio files -> partials (`recording`) -> instrument, key and dynamics (`placing`) -> preset (`presets`) -> files
"""
