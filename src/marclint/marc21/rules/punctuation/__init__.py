"""PUN: ISBD punctuation."""
