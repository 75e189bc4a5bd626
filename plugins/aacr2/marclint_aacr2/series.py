"""Added entries for series and subseries (21.30L)."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import (
    NOTE,
    WARNING,
    AddField,
    AtSubfield,
    Context,
    Edit,
    Finding,
    Fix,
    RemoveField,
    RuleSet,
    SetIndicators,
    SetSubfields,
    SetTag,
    data_field,
    fact,
)
from marclint.cataloguing.abbreviations import has_doubtful_stop
from marclint.cataloguing.articles import (
    article_length,
    counts_article,
    declared_count,
    drop_nonfiling,
    title_languages,
)
from marclint.cataloguing.headings import title_code, title_parts
from marclint.cataloguing.isbd import insert_subfield, remove_subfield, strip_mark
from marclint.cataloguing.series import (
    ENTRY_TAGS,
    Entry,
    Series,
    entries,
    entries_for,
    has_number_in_title,
    keys_of,
    numbers_in,
    series_in,
    statement_from_440,
    with_number,
    without_responsibility,
)
from marclint.cataloguing.subfields import Subfields, number_of, numbered, text_of
from marclint.cataloguing.text import fold
from marclint.cataloguing.titles import title_key
from marclint_aacr2.headings import at_first, shown
from marclint_aacr2.scope import AACR2, BOOK

rules = RuleSet(scope=AACR2, example=BOOK)


@fact
def _traced_statements(ctx: Context) -> list[list[Series]]:
    """The series and subseries of each 490 with first indicator 1."""
    statements = (series_in(field) for field in ctx.fields("490") if field.indicator1 == "1")
    return [statement for statement in statements if statement]


@rules.record(
    "AAC010", "series-entry-number", needs="490", level=WARNING, source="21.30L", fix="mixed"
)
def series_entry_number(ctx: Context) -> Iterator[Finding]:
    r"""A series added entry repeats the number of the series statement.

    Why: The catalogue sorts a series by the number in the added entry, so without it the volume is
    out of order and hard to find.

    Each `$v` of a traced 490 belongs in the 8XX for the series or subseries that it follows. Its
    wording may differ there. The fix copies it, and is safe when exactly one 8XX has that title,
    unless the title or the number ends with a full stop that may belong to an abbreviation.

    Fails:
        =490  1\$aQuaderns del far ;$v12
        =830  \0$aQuaderns del far
    Passes:
        =490  1\$aQuaderns del far ;$v12
        =830  \0$aQuaderns del far ;$v12
    """
    statements = _traced_statements(ctx)
    claims = [
        (series.numbers, entries_for(statement, level, ctx))
        for statement in statements
        for level, series in enumerate(statement)
    ]
    is_lone_pair = len(claims) == len(entries(ctx)) == 1 and not entries(ctx)[0].parts
    for numbers, titled in claims:
        matches = titled or (entries(ctx) if is_lone_pair else [])
        if not numbers or not matches or any(_has_number(e, numbers) for e in matches):
            continue
        field = matches[0].field
        if matches[0].is_numbered:
            yield Finding(
                "the series statement has the number {expected}, and its added entry {found}",
                expected=numbers[0],
                found=strip_mark(field["v"]),
                field=field,
                at=at_first(field, "v"),
            )
            continue
        rivals = sum(matches[0] in others for _, others in claims)
        fix = None
        if len(matches) == len(numbers) == 1 and rivals <= 1 and "v" not in field:
            edit = SetSubfields(with_number(field.subfields, numbers[0]))
            is_safe = bool(titled) and not _ends_in_doubt(field, numbers[0], ctx)
            fix = Fix((edit,), is_safe)
        yield Finding(
            "the series statement has the number {expected}, and its added entry does not",
            expected=numbers[0],
            field=field,
            fix=fix,
        )


def _ends_in_doubt(entry: Field, number: str, ctx: Context) -> bool:
    """Whether the entry's title, or the number in the 490, may end with an abbreviation."""
    title = title_parts(entry)[-1][1].rstrip("; ")
    written = [value for value in ctx.values("490", "v") if strip_mark(value) == number]
    return any(map(has_doubtful_stop, [title, *written]))


def _has_number(entry: Entry, numbers: list[str]) -> bool:
    """Whether an entry has this numbering.

    An entry may word it differently, so a `$v` differs only if each side has one plain number.
    """
    numbering = " ".join(numbers)
    if not entry.is_numbered:
        return has_number_in_title(entry.field.subfields, numbering)
    stated, entered = numbers_in(numbering), numbers_in(text_of(entry.field, "v"))
    return not (len(stated) == len(entered) == 1) or stated == entered


@rules.record(
    "AAC011", "numbered-series-entry", needs="490", level=WARNING, source="21.30L", fix="unsafe"
)
def numbered_series_entry(ctx: Context) -> Iterator[Finding]:
    r"""A numbered series and its subseries each have an added entry.

    Why: With only one entry, the item is missing from the list of either the series or the
    subseries, and the numbering shows a gap.

    A subseries with an entry under its own title needs no other. The fix builds the missing entry
    from the one that is there and from the 490.

    Fails:
        =490  1\$aQuaderns del far ;$v12.$aHistòria ;$v3
        =830  \0$aQuaderns del far.$pHistòria ;$v3
    Passes:
        =490  1\$aQuaderns del far ;$v12.$aHistòria ;$v3
        =830  \0$aQuaderns del far ;$v12
        =830  \0$aQuaderns del far.$pHistòria ;$v3
    """
    statements = _traced_statements(ctx)
    for statement in statements:
        series = statement[0]
        if len(statement) < 2 or not series.numbers:
            continue
        own = entries_for(statement, 0, ctx)
        keys = keys_of(series, ctx)
        subordinate = [e for e in entries(ctx) if e.parts and e.main in keys and e not in own]
        if subordinate and not own:
            model = subordinate[0].field
            yield Finding(
                "the series {title} is numbered, and only its subseries has an added entry",
                title=series.titles[0],
                field=model,
                fix=Fix.unsafe(
                    AddField(_entry_like(model, with_number(_main(model), series.numbers[0])))
                ),
            )
        # An extra entry may be for the subseries, under another title than the 490 gives.
        has_spare_entry = len(entries(ctx)) > len(statements)
        has_subseries = subordinate or has_spare_entry or entries_for(statement, 1, ctx)
        if own and not own[0].parts and not has_subseries:
            yield Finding(
                "the subseries {title} has no added entry",
                title=statement[1].titles[0],
                field=own[0].field,
                fix=_add_subseries(own[0].field, statement[1], ctx),
            )


def _main(entry: Field) -> list[tuple[str, str]]:
    return _main_series(entry.subfields, number_of(entry, title_code(entry), blank=True) or 0)


def _main_series(subfields: Subfields, title_start: int) -> list[tuple[str, str]]:
    """An entry's subfields for its main series alone: no subseries, number, ISSN or links."""
    part = number_of(subfields[title_start:], "np", blank=True)
    end = len(subfields) if part is None else title_start + part
    kept = list(subfields)
    for number in reversed(range(len(kept))):
        if number >= end or not kept[number][0].isalpha() or kept[number][0] in "vwx":
            kept = remove_subfield(kept, number)
    return kept


def _entry_like(model: Field, subfields: Subfields) -> Field:
    return data_field(model.tag, model.indicator1 + model.indicator2, *subfields)


def _add_subseries(model: Field, subseries: Series, ctx: Context) -> Fix | None:
    title = subseries.titles[0]
    if not fold(title):
        return None
    title = drop_nonfiling(title, article_length(title, title_languages(ctx)))
    main = _main(model)
    subfields = insert_subfield(main, len(main), "p", title, after=".")
    if subseries.numbers:
        subfields = with_number(subfields, subseries.numbers[0])
    return Fix.unsafe(AddField(_entry_like(model, subfields), after=model))


@rules.record("AAC012", "unnumbered-series-entry", needs=ENTRY_TAGS, level=NOTE, source="21.30L")
def unnumbered_series_entry(ctx: Context) -> Iterator[Finding]:
    r"""An unnumbered series has no added entry beside that of its subseries.

    Why: The subseries already files under the name of the series, so a second entry lists the same
    item twice.

    Both entries are right if other items of the series are numbered, which the record does not
    show.

    Fails:
        =490  1\$aQuaderns del far. Història
        =830  \0$aQuaderns del far
        =830  \0$aQuaderns del far.$pHistòria
    Passes:
        =490  1\$aQuaderns del far. Història
        =830  \0$aQuaderns del far.$pHistòria
    """
    numbered_keys = {
        key
        for statement in _traced_statements(ctx)
        if statement[0].numbers
        for key in keys_of(statement[0], ctx)
    }
    parents = {fold(shown(_main(entry.field))) for entry in entries(ctx) if entry.parts}
    for entry in entries(ctx):
        is_unnumbered = not (entry.parts or entry.is_numbered or entry.main in numbered_keys)
        if is_unnumbered and fold(shown(_main(entry.field))) in parents:
            yield Finding(
                "the series has an added entry beside its subseries'; "
                "it needs one only if some of its items are numbered",
                field=entry.field,
            )


@rules.field(
    "AAC013",
    "series-in-440",
    tags="440",
    reads="shape",
    level=WARNING,
    source="21.30L, 25.2C",
    fix="mixed",
    supersedes=("MRC003", "MRC005", "MRC202"),
)
def series_in_440(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""A series goes in a 490 and an 830, not in a 440.

    Why: Field 440 has been obsolete since 2008, and systems that index series from the 8XX fields
    leave the item out of its series.

    The fix writes a traced 490 as transcribed, and an 830 without the initial article. It is safe
    unless the field has a subseries, a statement of responsibility, an article that was not
    counted or a count that is no article's, or the record already has an 830 or that series.

    Fails:
        =440  \4$aEls quaderns del far ;$v12
    Passes:
        =490  1\$aEls quaderns del far ;$v12
        =830  \0$aQuaderns del far ;$v12
    """
    fix = _convert_440(field, ctx)
    if fix and fix.is_safe:
        # All at once, because the 830 of one would make the fix of the next unsafe.
        fixes = filter(None, (_convert_440(each, ctx) for each in ctx.fields("440")))
        fix = Fix.safe(*(edit for each in fixes if each.is_safe for edit in each.edits))
    yield Finding(
        "the series is in a 440; the guide asks for a 490 and an 830",
        at=AtSubfield(0) if field.subfields else None,
        fix=fix,
    )


def _convert_440(field: Field, ctx: Context) -> Fix | None:
    codes = [code for code, _ in field.subfields if code != "8"]
    # With a $6, the 880 would still name the old tag.
    if codes[:1] != ["a"] or codes.count("a") > 1 or not set(codes) <= set("anpvxw09"):
        return None
    title, declared = field["a"], declared_count(field)
    length = article_length(title, title_languages(ctx), declared)
    statement = statement_from_440(field.subfields)
    twin = next((f for f in ctx.fields("490") if f.subfields == statement), None)
    edits: list[Edit] = [SetIndicators("1", " ", field=twin or field)]
    if twin:
        edits.append(RemoveField(field))
    else:
        edits += [SetSubfields(statement, field=field), SetTag("490", field=field)]
    wanted = list(_entries_from_440(field, length, ctx))
    missing = [subfields for subfields in wanted if not _is_entered(subfields, ctx)]
    edits += [AddField(data_field("830", " 0", *subfields)) for subfields in missing]
    is_plain = not ({"n", "p"} & set(codes) or codes.count("v") > 1 or " / " in title)
    is_new = missing == wanted and not (twin or ctx.has("830"))
    is_counted = counts_article(title, declared) or not (declared or length)
    return Fix(tuple(edits), is_safe=is_plain and is_new and is_counted)


def _is_entered(subfields: Subfields, ctx: Context) -> bool:
    """Whether an 8XX has this title, and no other number."""
    keys = tuple(title_key(value) for _, value in numbered(subfields, "anp", blank=True))
    numbers = [value for _, value in numbered(subfields, "v")]
    return any(
        (entry.main, *entry.parts) == keys
        and (not entry.is_numbered or _has_number(entry, numbers))
        for entry in entries(ctx)
    )


def _entries_from_440(field: Field, length: int, ctx: Context) -> Iterator[list[tuple[str, str]]]:
    """The subfields of the 830s for a 440. A numbered main series gets an 830 of its own."""
    subfields = []
    for code, value in field.subfields:
        if code in ("a", "p"):
            count = length if code == "a" else article_length(value, title_languages(ctx))
            value = without_responsibility(drop_nonfiling(value, count))
        if code != "8":
            subfields.append((code, value))
    number, part = number_of(subfields, "v", blank=True), number_of(subfields, "np", blank=True)
    if number is not None and part is not None and number < part:
        yield with_number(_main_series(subfields, 0), strip_mark(subfields[number][1]))
        subfields = remove_subfield(subfields, number)
    yield subfields
