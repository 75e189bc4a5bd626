"""The word lists that show what a note, a label or a date is about."""

from __future__ import annotations

from pathlib import Path
from string import ascii_letters

from pymarc import Field

from marclint.cataloguing.subfields import text_of
from marclint.cataloguing.wordlists import WordLists

WORDS = WordLists(Path(__file__).parent / "data" / "words.txt")

_TEXT_CODES = ascii_letters.replace("u", "")


def whole_text(field: Field) -> str:
    """The text of a field, without its URLs and numeric subfields."""
    return text_of(field, _TEXT_CODES)
