"""Rules on the series statement and its added entry."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    WARNING,
    AddField,
    AtIndicators,
    AtSubfield,
    Context,
    Edit,
    Finding,
    Fix,
    RuleSet,
    SetIndicators,
    SetSubfields,
    data_field,
)
from marclint.cataloguing.articles import nonfiling_count, strip_article, title_languages
from marclint.cataloguing.isbd import (
    remove_subfield,
    strip_mark,
    without_qualifier,
)
from marclint.cataloguing.series import (
    has_number_in_title,
    numbers_in,
    with_number,
    without_responsibility,
)
from marclint.cataloguing.text import fold, show_blanks
from marclint_vinyl.scope import EXAMPLE, VINYL
from marclint_vinyl.subfields import first, has, numbered
from marclint_vinyl.words import word_list

rules = RuleSet(scope=VINYL, example=EXAMPLE)

_SECTION = "Col·lecció 490 1# / 830 #X"
_ENTRIES = "800 810 811 830"


def _title(field: Field) -> str:
    codes = ("a", "n", "p") if field.tag in ("490", "830") else ("t", "p")
    parts = (
        without_qualifier(without_responsibility(part)) for part in field.get_subfields(*codes)
    )
    return fold(strip_article(" ".join(parts)))


def _is_traced(statement: Field, ctx: Context) -> bool:
    """An entry has the statement's title, or has no statement's and so may be its other form."""
    entries = set(map(_title, ctx.fields(_ENTRIES)))
    return _title(statement) in entries or bool(entries - set(map(_title, ctx.fields("490"))))


def _new_entry(statement: Field, ctx: Context) -> Field | None:
    """None for a subseries or parallel titles, where the form of the entry is a choice."""
    subfields: list[tuple[str, str]] = list(statement.subfields)
    for number in reversed(range(len(subfields))):
        if subfields[number][0] not in ("a", "v"):
            subfields = remove_subfield(subfields, number)
    if [code for code, _ in subfields] not in (["a"], ["a", "v"]) or not has(statement, "a"):
        return None
    title = without_responsibility(subfields[0][1])
    subfields[0] = ("a", title)
    count = nonfiling_count(title, title_languages(ctx)) or nonfiling_count(title)
    return data_field("830", f" {count}", *subfields) if count < 10 else None


@rules.field(
    "VIN035",
    "untraced-series",
    tags="490",
    level=WARNING,
    source=_SECTION,
    fix="unsafe",
    supersedes=("MRC005", "MRC204"),
)
def untraced_series(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""Every series is traced: a 490 with first indicator 1, and an 830.

    The fix copies the statement into the 830. It is unsafe because the authorised form of the
    series may be another.

    Fails:
        =490  0\$aJazz a la fresca ;$v4
    Passes:
        =490  1\$aJazz a la fresca ;$v4
        =830  \0$aJazz a la fresca ;$v4
    """
    edits: list[Edit] = [] if field.indicators == ("1", " ") else [SetIndicators("1", " ")]
    if not _is_traced(field, ctx):
        entry = _new_entry(field, ctx)
        yield Finding(
            "the series has no added entry; the guide asks for a 490 1# and an 830",
            fix=Fix.unsafe(*edits, AddField(entry)) if entry else None,
        )
    elif edits:
        yield Finding(
            "the series statement has indicators {found}; the guide asks for 1#",
            found=show_blanks(field.indicators),
            at=AtIndicators(),
            fix=Fix.unsafe(*edits),
        )


def _may_be_same(one: str, other: str) -> bool:
    """Captions do not count, and figures cannot be compared with words."""
    figures, other_figures = numbers_in(one), numbers_in(other)
    if figures or other_figures:
        return figures == other_figures or not (figures and other_figures)
    return fold(one).split()[-1:] == fold(other).split()[-1:]


@rules.field(
    "VIN036", "series-number-differs", tags="830", level=WARNING, source=_SECTION, fix="mixed"
)
def series_number_differs(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The 830 has the number that the 490 gives.

    The two are paired by their titles, or by being the only ones. Captions such as `vol.` do not
    count. The fix copies the number to an 830 that has none; it is unsafe if the two titles have
    no word in common, for they may be of different series.

    Fails:
        =490  1\$aJazz a la fresca ;$v4
        =830  \0$aJazz a la fresca
    Passes:
        =490  1\$aJazz a la fresca ;$vvol. 4
        =830  \0$aJazz a la fresca ;$v4
    """
    statements = ctx.fields("490")
    if len(statements) > 1 or len(ctx.fields(_ENTRIES)) > 1:
        statements = [each for each in statements if _title(each) == _title(field)]
    stated = [strip_mark(value) for each in statements for _, value in numbered(each, "v")]
    number, value = first(field, "v")
    if not stated or not has(field, "a"):
        return
    if not value:
        if any(has_number_in_title(field.subfields, each) for each in stated):
            return
        fix = None
        # With a subseries, the number may be that of either.
        if len(stated) == len(statements[0].get_subfields("a")) == 1 and "v" not in field:
            shared = set(_title(statements[0]).split()) & set(_title(field).split())
            edit = SetSubfields(with_number(field.subfields, stated[0]))
            fix = Fix((edit,), is_safe=bool(shared - word_list("particle")))
        yield Finding(
            "the series entry has no number, but the 490 gives {expected}", expected=stated, fix=fix
        )
    elif not any(_may_be_same(value, each) for each in stated):
        yield Finding(
            "the series entry has the number {found}, but the 490 gives {expected}",
            found=strip_mark(value),
            expected=stated,
            at=AtSubfield(number),
        )
