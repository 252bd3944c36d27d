"""Parameters by their paths: what each one is, its value, and changed copies of a model."""
