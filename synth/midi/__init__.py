"""What Python knows of MIDI: its numbers, system exclusive messages, NRPNs and clock. The rest is in `realtime`."""
