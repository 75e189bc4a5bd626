"""Runs rules over records and files, and applies their fixes."""
