"""The catalan plugin."""
