"""Comparing titles."""

from __future__ import annotations

from pymarc import Field

from marclint.cataloguing.articles import Languages, article_length
from marclint.cataloguing.isbd import without_qualifier
from marclint.cataloguing.text import fold, term_key

_NO_BRACKETS = str.maketrans("", "", "[]")


def title_key(
    title: str, languages: Languages = (), declared: int = 0, *, keep_qualifier: bool = False
) -> str:
    """Equal for two forms of one title: its folded words, without its article or qualifier.

    `declared` is the field's nonfiling count.
    """
    filing = title[article_length(title, languages, declared) :]
    return fold(filing if keep_qualifier else without_qualifier(filing))


def same_wording(field: Field, other: Field, codes: str) -> bool:
    """Whether two fields say the same in these subfields, but for case, brackets and marks.

    Unlike with `title_key`, accents, articles and qualifiers count.
    """
    ours, theirs = (
        [term_key(value.translate(_NO_BRACKETS)) for value in each.get_subfields(*codes)]
        for each in (field, other)
    )
    return any(ours) and ours == theirs
