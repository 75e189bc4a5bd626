"""Who catalogued a record, in which language and by which rules. These run on every record."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from pymarc import Field

from marclint import Context, fact, fact_of, regex
from marclint.cataloguing.text import term_key
from marclint_catalan.vocabularies import TYPE_SOURCES, vocabulary

# One search for each is faster than one search for both.
_THESAURI = {source: regex(source) for source in ("lemac", "tgfc")}
# Enough for most records of other countries to be told apart without reading a vocabulary.
_COMMONEST_TERMS = frozenset(
    ("text", "unmediated", "volume", "computer", "online resource", "audio", "audio disc")
)


class _Source(NamedTuple):
    """What a 040 says. All but the agencies is in lower case."""

    language: str
    agencies: tuple[str, ...]
    conventions: tuple[str, ...]


@fact
@fact_of("040")
def _source(fields: list[Field]) -> _Source:
    subfields = fields[0].subfields if fields else []
    parts = [(code, value.strip(" .,;")) for code, value in subfields]
    return _Source(
        next((value.lower() for code, value in parts if code == "b"), ""),
        tuple(value for code, value in parts if code in ("a", "c")),
        tuple(value.lower() for code, value in parts if code == "e"),
    )


def cataloguing_language(ctx: Context) -> str:
    """040 `$b`, or an empty string."""
    return _source(ctx).language


def conventions(ctx: Context) -> tuple[str, ...]:
    """The codes in 040 `$e`, in order and in lower case."""
    return _source(ctx).conventions


@fact
def is_rda(ctx: Context) -> bool:
    """A 040 `$e` is `rda` or `bcrda`."""
    found = conventions(ctx)
    return "rda" in found or "bcrda" in found


@fact
def is_bc(ctx: Context) -> bool:
    """The Biblioteca de Catalunya's: 040 `$a` or `$c` is `ES-BaBC`, or a `$e` is `bcrda`."""
    source = _source(ctx)
    return "ES-BaBC" in source.agencies or "bcrda" in source.conventions


def follows_bc_guides(ctx: Context) -> bool:
    """The BC's, unless 040 `$b` shows that a library redescribed it in another language."""
    return is_bc(ctx) and cataloguing_language(ctx) in ("cat", "")


@fact
def is_catalan(ctx: Context) -> bool:
    """Catalogued in Catalan, by 040 `$b` or, without it, by other signs.

    The signs are an agency in Barcelona, the country code `spc`, a Catalan thesaurus, and a
    content, media or carrier term that is Catalan only. The language of the item is none.
    """
    source = _source(ctx)
    if source.language:
        return source.language == "cat"
    return (
        any(agency.startswith("ES-Ba") for agency in source.agencies)
        or ctx.control("008")[15:18] == "spc"
        or _uses_catalan_thesaurus(ctx)
        or _has_catalan_type_term(ctx)
    )


def _uses_catalan_thesaurus(ctx: Context) -> bool:
    return any(
        source in map(term_key, field.get_subfields("2"))
        for source, pattern in _THESAURI.items()
        for field in ctx.search(pattern)
    )


def _has_catalan_type_term(ctx: Context) -> bool:
    return any(
        term not in _COMMONEST_TERMS and term_key(term) in _catalan_only_terms()
        for term in ctx.values("336 337 338", "a")
    )


@cache
def _catalan_only_terms() -> frozenset[str]:
    concepts = [c for source in TYPE_SOURCES.values() for c in vocabulary(source).concepts]

    def terms(language: str) -> set[str]:
        return {term_key(term) for concept in concepts for term in concept.terms[language]}

    return frozenset(terms("cat") - terms("eng") - terms("spa"))
