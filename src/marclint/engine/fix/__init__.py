"""Turns the fixes that rules offer into changed records."""
