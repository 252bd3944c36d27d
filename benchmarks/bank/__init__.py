"""Studying the factory presets by measurement. The tests over the bank use the same takes and measures."""
