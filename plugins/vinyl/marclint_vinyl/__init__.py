"""The vinyl plugin."""
