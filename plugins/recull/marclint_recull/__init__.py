"""The recull plugin."""
