"""The thesaurus of a subject heading, and a key for comparing headings."""

from __future__ import annotations

from collections.abc import Iterable

from pymarc import Field

from marclint.cataloguing.subfields import text_of
from marclint.cataloguing.text import fold, term_key

SUBDIVISIONS = "vxyz"


def thesaurus_of(field: Field) -> str:
    """The code in `$2`, or else the second indicator."""
    return term_key(text_of(field, "2")) or field.indicator2


def is_lemac(field: Field) -> bool:
    return thesaurus_of(field) == "lemac"


def heading_key(subfields: Iterable[tuple[str, str]]) -> str:
    """A key for comparing headings, which ignores accents, case, punctuation, roles and links."""
    return fold(" ".join(value for code, value in subfields if code.isalpha() and code != "e"))
