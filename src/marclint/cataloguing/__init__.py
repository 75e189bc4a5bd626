"""Cataloguing knowledge that plugins share. Import what you need from its modules:

- `text`: comparing terms and headings
- `isbd`: changing subfields and leaving their punctuation right
- `articles`: initial articles and nonfiling counts
- `series`: series statements, their numbers and their added entries
- `material`: what the leader and 008 say of the item
- `codes`: the MARC code lists, and readers for a plugin's own data files
"""
