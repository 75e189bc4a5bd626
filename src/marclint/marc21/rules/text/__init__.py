"""MRC3XX: faults in the text itself, in any field."""
