"""What several effects share."""
