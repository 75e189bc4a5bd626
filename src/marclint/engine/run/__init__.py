"""Runs over files: reading, worker processes, writing, and what gets reported."""
