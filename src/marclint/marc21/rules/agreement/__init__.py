"""MRC2XX: parts of a record that must agree with each other."""
