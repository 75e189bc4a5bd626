"""The MARC 21 formats as tables, a library's own declarations, and their descriptions."""
