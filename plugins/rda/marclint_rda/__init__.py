"""The rda plugin."""
