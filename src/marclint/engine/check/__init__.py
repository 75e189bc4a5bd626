"""Runs the rules of one configuration over records."""
