"""Series statements, the added entries that go with them, and how to build an entry."""

from __future__ import annotations

from typing import NamedTuple

from pymarc import Field

from marclint import Context, data_field, fact
from marclint.cataloguing.articles import declared_count, title_languages
from marclint.cataloguing.isbd import (
    Subfields,
    remove_subfield,
    strip_mark,
)
from marclint.cataloguing.text import fold
from marclint_aacr2.headings import position, title_key, title_parts

ENTRY_TAGS = "800 810 811 830"


class Series(NamedTuple):
    """A series or subseries in a 490."""

    titles: list[str]
    """Its title and any parallel titles, without statements of responsibility."""
    numbers: list[str]


class Entry(NamedTuple):
    """An 8XX, with its titles folded and without articles or qualifiers."""

    field: Field
    main: str
    parts: tuple[str, ...]
    """Each `$n` and `$p` of the title."""

    @property
    def is_numbered(self) -> bool:
        return any(map(fold, self.field.get_subfields("v")))


def series_in(statement: Field) -> list[Series]:
    """The series of a 490, then its subseries."""
    found: list[Series] = []
    is_parallel = False
    for code, value in statement.subfields:
        if code == "a":
            if not (is_parallel and found):
                found.append(Series([], []))
            found[-1].titles.extend(strip_mark(value).partition(" / ")[0].split(" = "))
        elif code == "v" and found and fold(value):
            found[-1].numbers.append(strip_mark(value))
        is_parallel = value.rstrip().endswith("=")
    return found


@fact
def traced_statements(ctx: Context) -> list[list[Series]]:
    statements = (series_in(field) for field in ctx.fields("490") if field.indicator1 == "1")
    return [statement for statement in statements if statement]


@fact
def entries(ctx: Context) -> list[Entry]:
    found = []
    languages = title_languages(ctx)
    for field in ctx.fields(ENTRY_TAGS):
        if parts := title_parts(field):
            main = title_key(parts[0][1], languages, declared_count(field))
            rest = tuple(title_key(value, languages) for code, value in parts if code in ("n", "p"))
            found.append(Entry(field, main, rest))
    return found


def keys_of(series: Series, ctx: Context) -> set[str]:
    """The forms in which a series may stand in an entry: with and without other title words."""
    titles = {form for title in series.titles for form in (title, title.partition(" : ")[0])}
    languages = title_languages(ctx)
    return {
        " ".join(title_key(part, languages) for part in title.split(". ")) for title in titles
    } | {title_key(title, languages) for title in titles}


def entries_for(statement: list[Series], level: int, ctx: Context) -> list[Entry]:
    """The entries that are titled as the series (level 0) or a subseries of a statement."""
    keys = keys_of(statement[level], ctx)
    found = []
    for entry in entries(ctx):
        path = (entry.main, *entry.parts)
        starts = range(len(path)) if level else (0,)
        if any(" ".join(path[start:]) in keys for start in starts):
            found.append(entry)
    return found


def main_series(subfields: Subfields, title_start: int) -> list[tuple[str, str]]:
    """An entry cut back to its main series, without number, ISSN or links."""
    part = position(subfields[title_start:], "np")
    end = len(subfields) if part is None else title_start + part
    kept = list(subfields)
    for number in reversed(range(len(kept))):
        if number >= end or not kept[number][0].isalpha() or kept[number][0] in "vwx":
            kept = remove_subfield(kept, number)
    return kept


def entry_like(model: Field, subfields: Subfields) -> Field:
    return data_field(model.tag, model.indicator1 + model.indicator2, *subfields)
