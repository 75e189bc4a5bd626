"""Finds and loads the plugins, and checks what they declare."""
