"""What the user has on this machine: presets, banks and settings."""
