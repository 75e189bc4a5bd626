"""The parts of a heading, and how headings and references are compared."""

from __future__ import annotations

from pymarc import Field

from marclint import Context
from marclint.cataloguing.articles import (
    Languages,
    counts_article,
    declared_count,
    language_codes,
    nonfiling_count,
    title_languages,
)
from marclint.cataloguing.isbd import Subfields, strip_mark, without_qualifier
from marclint.cataloguing.text import fold, term_key

Key = tuple[tuple[str, str], ...]

_CONTROL_CODES = "wi0123456789"


def is_checked(field: Field, ctx: Context) -> bool:
    """Whether the guide governs the form of this heading.

    It does not for subjects outside LEMAC, links to other authority files, or references that
    preserve an earlier form of the heading.
    """
    if ctx.kind == "authority":
        return field.tag[0] in "145" and field.get("w", "")[2:3] not in ("a", "e", "o")
    if field.tag[0] == "6":
        return "lemac" in map(term_key, field.get_subfields("2"))
    return field.tag[0] in "1278"


def is_series(ctx: Context) -> bool:
    """Whether an authority record is for a series or a multipart item."""
    return ctx.control("008")[12:13] in ("a", "b", "z")


def position(subfields: Subfields, codes: str) -> int | None:
    """The index of the first subfield with one of these codes."""
    return next((n for n, (code, _) in enumerate(subfields) if code and code in codes), None)


def name_end(field: Field) -> int:
    """The index at which the name of a heading gives way to a title or a subdivision."""
    end = position(field.subfields, "tkvxyz")
    return len(field.subfields) if end is None else end


def name_part(field: Field, code: str) -> str:
    """A subfield of the name, without its closing mark; an empty string if there is none."""
    values = (value for found, value in field.subfields[: name_end(field)] if found == code)
    return strip_mark(next(values, ""))


def title_code(field: Field) -> str:
    """The subfield in which a heading's title starts."""
    return "a" if field.tag.endswith("30") or field.tag in ("240", "440") else "t"


def title_parts(field: Field) -> list[tuple[str, str]]:
    """A heading's title with its additions; none for a plain name."""
    start = position(field.subfields, title_code(field))
    return [] if start is None else text_parts(field.subfields[start:])


def text_parts(subfields: Subfields) -> list[tuple[str, str]]:
    return [(code, value) for code, value in subfields if code not in _CONTROL_CODES]


def shown(subfields: Subfields) -> str:
    """A heading as a reader sees it."""
    return strip_mark(" ".join(value.strip() for _, value in text_parts(subfields)))


def heading_languages(field: Field, ctx: Context) -> Languages:
    """The languages that a heading's title may be in. With `$l`, the item's is not one."""
    original = ctx.values("041", "h")
    return language_codes(*original, *(() if "l" in field else title_languages(ctx)))


def article_length(title: str, languages: Languages = (), declared: int = 0) -> int:
    """The length of a title's article: as the cataloguer counted it, if rightly, or as found.

    A title in a heading is often in another language than the item, so the articles that are
    safe in any title count too.
    """
    if counts_article(title, declared):
        return declared
    return nonfiling_count(title, languages) or nonfiling_count(title)


def title_key(title: str, languages: Languages = (), declared: int = 0) -> str:
    """A title's folded words, without its article or qualifier."""
    return fold(without_qualifier(title[article_length(title, languages, declared) :]))


def exact_key(subfields: Subfields) -> Key:
    """Equal for two headings that differ at most in case and closing marks."""
    return tuple((code, term_key(value)) for code, value in text_parts(subfields))


def authority_key(field: Field) -> Key:
    """Like `exact_key`, but without the initial articles of the title and its parts."""
    parts = []
    for code, value in text_parts(field.subfields):
        if code in (title_code(field), "p"):
            declared = declared_count(field, "authority") if code == "a" else 0
            value = value[article_length(value, declared=declared) :]
        parts.append((code, value))
    return exact_key(parts)


def heading_for(reference: Field, ctx: Context) -> Field | None:
    """The record's heading, if it is of the same kind as this 4XX or 5XX."""
    return ctx.first("1" + reference.tag[1:])
