"""MARC-8, both ways, on pymarc's character tables."""

from marclint.formats.shared.marc8.reader import decode, is_plain, positions_of, units
from marclint.formats.shared.marc8.writer import edits, encode, reencode

__all__ = ["decode", "edits", "encode", "is_plain", "positions_of", "reencode", "units"]
