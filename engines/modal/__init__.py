"""Modal synthesis: a struck object, as the sum of its ringing modes."""
