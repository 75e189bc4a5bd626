"""Settings: what they are, where they are found, and the house rules among them."""
