"""The RDA value vocabularies, in English, Catalan and Spanish. Each is read when first used.

Languages are MARC codes: `eng`, `cat`, `spa`. Labels have straight apostrophes. The Biblioteca de
Catalunya's own wordings are among the Catalan alternative labels.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from pathlib import Path

from pymarc import Field

from marclint import data_field
from marclint.cataloguing.codes import read_table
from marclint.cataloguing.text import fold, term_key

TYPE_SOURCES = {"336": "rdacontent", "337": "rdamedia", "338": "rdacarrier"}
"""The `$2` of the MARC list for each of the three type fields."""

_FOLDER = Path(__file__).parent / "data" / "rda"
_COLUMNS = {"eng": "en", "cat": "ca", "spa": "es"}
_MARC_IRIS = {
    "rdaco": "id.loc.gov/vocabulary/contentTypes",
    "rdamt": "id.loc.gov/vocabulary/mediaTypes",
    "rdact": "id.loc.gov/vocabulary/carriers",
    "rdami": "id.loc.gov/vocabulary/issuance",
}


class Concept:
    """One entry of a vocabulary. There is one object for each, so `is` and `==` both work."""

    __slots__ = ("code", "iri", "labels", "media_code", "notation", "status", "terms")

    def __init__(self, row: Mapping[str, str], base_iri: str) -> None:
        self.notation = row["notation"]
        """The Registry's number (`1020`); empty for the codes that only MARC has."""
        self.iri = f"{base_iri}/{self.notation}" if self.notation else ""
        self.code = row["marc_code"]
        """The MARC code (`txt`), or an empty string."""
        self.status = row["status"]
        """`published`, `deprecated` or `marc-only`."""
        self.media_code = row.get("media_code", "")
        self.labels = {language: row[f"label_{column}"] for language, column in _COLUMNS.items()}
        """The preferred label in each language, which may be empty."""
        self.terms = {
            language: tuple(
                filter(None, [row[f"label_{column}"], *row[f"alt_{column}"].split("|")])
            )
            for language, column in _COLUMNS.items()
        }
        """The preferred and alternative labels in each language."""

    def __repr__(self) -> str:
        return f"Concept({self.labels['eng']!r})"

    def languages_of(self, term: str) -> list[str]:
        """The languages in which this is a term for the concept."""
        key = term_key(term)
        return [language for language, terms in self.terms.items() if key in map(term_key, terms)]


class Vocabulary:
    """A list of concepts. Each `by_` method returns one, or None."""

    def __init__(self, row: Mapping[str, str]) -> None:
        self._file = row["file"]
        self.source = row["source"]
        """The `$2` of the Registry's list (`rdaco`), which goes with notations."""
        self.marc_source = row["marc_list_source"]
        """The `$2` of the equivalent MARC list (`rdacontent`), if any, which goes with codes."""
        self.iri = row["iri"]
        self.titles = {"eng": row["title_en"], "cat": row["title_ca"]}
        self.subfields = tuple((place[:3], place[4:]) for place in row["marc_subfields"].split())
        """The (tag, code) pairs where its terms go."""

    @cached_property
    def concepts(self) -> tuple[Concept, ...]:
        return tuple(Concept(row, self.iri) for row in read_table(_FOLDER / self._file))

    def by_term(self, term: str, *, loosely: bool = False) -> Concept | None:
        """By any label. Case and a closing mark are ignored; with `loosely`, accents are too."""
        exact = self._terms.get(term_key(term))
        return self._folded_terms.get(fold(term)) if loosely and not exact else exact

    def all_by_term(self, term: str) -> list[Concept]:
        """Every concept with this label: `filmina` differs between Catalan and Spanish."""
        return self._homonyms.get(term_key(term), [])

    def by_code(self, code: str) -> Concept | None:
        return self._codes.get(code)

    def by_notation(self, notation: str) -> Concept | None:
        return next((c for c in self.concepts if notation and c.notation == notation), None)

    def by_iri(self, iri: str) -> Concept | None:
        """By its IRI in the Registry or at id.loc.gov, with or without `(uri)` before it."""
        base, _, last = iri.strip(" <>.").partition("://")[2].removeprefix("www.").rpartition("/")
        if base == self.iri.partition("://")[2]:
            return self.by_notation(last)
        return self.by_code(last) if base == _MARC_IRIS.get(self.source) else None

    @cached_property
    def _codes(self) -> dict[str, Concept]:
        return {concept.code: concept for concept in self.concepts if concept.code}

    @cached_property
    def _homonyms(self) -> dict[str, list[Concept]]:
        return _index(self.concepts, term_key)

    @cached_property
    def _terms(self) -> dict[str, Concept]:
        return {key: concepts[0] for key, concepts in self._homonyms.items()}

    @cached_property
    def _folded_terms(self) -> dict[str, Concept]:
        return {key: concepts[0] for key, concepts in _index(self.concepts, fold).items()}


def _index(concepts: Iterable[Concept], key: Callable[[str], str]) -> dict[str, list[Concept]]:
    """The concepts under each term: current ones first, then English before Catalan and Spanish."""
    entries = [
        ((concept.status == "deprecated", position > 0, rank), key(term), concept)
        for concept in concepts
        for rank, terms in enumerate(concept.terms.values())
        for position, term in enumerate(terms)
    ]
    index: dict[str, list[Concept]] = {}
    for _, term, concept in sorted(entries, key=lambda entry: entry[0]):
        if concept not in index.setdefault(term, []):
            index[term].append(concept)
    return index


@cache
def vocabularies() -> Mapping[str, Vocabulary]:
    """Every vocabulary by its `$2` code. Those with a MARC list are there under both codes."""
    every = [Vocabulary(row) for row in read_table(_FOLDER / "vocabularies.tsv")]
    return {source: v for v in every for source in (v.source, v.marc_source) if source}


def vocabulary(source: str) -> Vocabulary:
    """The vocabulary with a code that is known to exist: `vocabulary("rdacarrier")`."""
    return vocabularies()[source]


def named_by(source: str) -> Vocabulary | None:
    """The vocabulary that a record's `$2` names, with or without a language (`rdacontent/cat`)."""
    return vocabularies().get(term_key(source).partition("/")[0])


@cache
def vocabularies_for(tag: str, code: str) -> tuple[Vocabulary, ...]:
    """The vocabularies whose terms go in this subfield."""
    return tuple(v for v in dict.fromkeys(vocabularies().values()) if (tag, code) in v.subfields)


def type_field(tag: str, code: str, language: str = "cat") -> Field:
    """A whole 336, 337 or 338 for a MARC code; without `$a` if the language has no term for it."""
    source = TYPE_SOURCES[tag]
    concept = vocabulary(source).by_code(code)
    if concept is None:
        raise ValueError(f"{code!r} is no code of {source}")
    subfields = [("a", concept.labels.get(language, "")), ("b", code), ("2", source)]
    return data_field(tag, "  ", *(pair for pair in subfields if pair[1]))
