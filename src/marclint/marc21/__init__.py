"""The built-in plugin: the file (FMT), MARC 21 (MRC) and ISBD punctuation (PUN)."""
