"""The aacr2 plugin."""
