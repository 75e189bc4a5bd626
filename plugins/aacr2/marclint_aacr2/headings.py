"""The parts of a heading, and how headings and references are compared."""

from __future__ import annotations

from pymarc import Field

from marclint import AtSubfield, Context
from marclint.cataloguing.articles import (
    Languages,
    article_length,
    declared_count,
    language_codes,
    title_languages,
)
from marclint.cataloguing.headings import text_parts, title_code
from marclint.cataloguing.isbd import strip_mark
from marclint.cataloguing.subfields import Subfields, number_of, numbered
from marclint.cataloguing.text import term_key

Key = tuple[tuple[str, str], ...]


def is_checked(field: Field, ctx: Context) -> bool:
    """Whether the guide applies to this heading.

    It does not apply to subjects outside LEMAC, links to other authority files, or references that
    keep an earlier form of the heading.
    """
    if ctx.kind == "authority":
        return field.tag[0] in "145" and field.get("w", "")[2:3] not in ("a", "e", "o")
    if field.tag[0] == "6":
        return "lemac" in map(term_key, field.get_subfields("2"))
    return field.tag[0] in "1278"


def is_series(ctx: Context) -> bool:
    """Whether an authority record is for a series or a multipart item."""
    return ctx.control("008")[12:13] in ("a", "b", "z")


def name_end(field: Field) -> int:
    """The number of subfields in the name, before any title or subdivision."""
    end = number_of(field, "tkvxyz", blank=True)
    return len(field.subfields) if end is None else end


def name_part(field: Field, code: str) -> str:
    """A subfield of the name, without its closing mark; an empty string if there is none."""
    found = numbered(field.subfields[: name_end(field)], code, blank=True)
    return strip_mark(found[0][1]) if found else ""


def at_first(field: Field, codes: str) -> AtSubfield:
    """The place of the first subfield with one of these codes, or else of the field's first."""
    return AtSubfield(number_of(field, codes, blank=True) or 0)


def shown(subfields: Subfields) -> str:
    """A heading as a reader sees it."""
    return strip_mark(" ".join(value.strip() for _, value in text_parts(subfields)))


def heading_languages(field: Field, ctx: Context) -> Languages:
    """The languages that a heading's title may be in.

    A heading with `$l` is for a translation, so the language of the item does not count.
    """
    original = ctx.values("041", "h")
    return language_codes(*original, *(() if "l" in field else title_languages(ctx)))


def exact_key(subfields: Subfields) -> Key:
    """A key for comparing headings, which ignores only case and closing marks."""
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
