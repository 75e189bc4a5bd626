"""The content, media and carrier types that a 336, 337 or 338 names."""

from __future__ import annotations

from pymarc import Field

from marclint.cataloguing.text import term_key
from marclint_catalan.vocabularies import TYPE_SOURCES, Concept, vocabulary


def named_concepts(field: Field, codes: str = "ab01") -> list[Concept | None]:
    """The concept of each term, code and IRI; None for a term or code that names none."""
    known = vocabulary(TYPE_SOURCES[field.tag])
    concepts: list[Concept | None] = []
    for code, value in field.subfields:
        key = term_key(value)
        if not key or not code or code not in codes:
            continue
        if code == "a":
            concepts.append(_by_term(field, value))
        elif code == "b":
            concepts.append(known.by_code(key) or known.by_notation(key))
        elif linked := known.by_iri(value):
            concepts.append(linked)
    return concepts


def _by_term(field: Field, term: str) -> Concept | None:
    known = vocabulary(TYPE_SOURCES[field.tag])
    homonyms = known.all_by_term(term)
    if len(homonyms) > 1:
        # Only a code can tell them apart.
        coded = named_concepts(field, "b01")
        return next((concept for concept in homonyms if concept in coded), None)
    return known.by_term(term, loosely=True)
