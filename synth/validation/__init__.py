"""Plain data to a model, or to a message that says what is wrong with it."""
