"""Rules, findings, fixes and records. Imports nothing else of the project."""
