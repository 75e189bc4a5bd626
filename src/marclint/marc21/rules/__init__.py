"""The built-in rules, in one folder for each group of codes."""
