"""MRC0XX: the leader, tags, indicators and subfield codes, against the tables."""
