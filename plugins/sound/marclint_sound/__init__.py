"""The sound plugin."""
