"""Rules for which fields a record has, and how many of each."""

from __future__ import annotations

from collections.abc import Iterator

from marclint import (
    ERROR,
    NOTE,
    WARNING,
    Context,
    Finding,
    Fix,
    ProblemKind,
    RemoveField,
    RuleSet,
    regex,
)
from marclint.marc21.definitions import Definition
from marclint.marc21.examples import BOOK
from marclint.marc21.tables import definition_of, fields_where, schema_of
from marclint.marc21.tags import ALL_KINDS, is_local

rules = RuleSet(kinds=ALL_KINDS, example=BOOK)

REQUIRED_TAGS = {"bibliographic": ("008", "245"), "authority": ("008",), "holdings": ("852",)}
HEADINGS = {
    "bibliographic": frozenset(("100", "110", "111", "130")),
    "authority": frozenset(
        map(str, (100, 110, 111, 130, 147, 148, 150, 151, 155, 162, 180, 181, 182, 185))
    ),
    "holdings": frozenset[str](),
}
TITLE_CODES = ("a", "k")

_HAS_TITLE = regex(r"\x1f[akAK][ \t\r\n]*[^ \t\r\n\x1f]")
_HAS_TEXT = regex(r"\x1f.[ \t\r\n]*[^ \t\r\n\x1f]")
# Besides the holdings fields that the table marks, these may describe one copy each.
_ABOUT_A_COPY = frozenset(("541", "561", "562", "563", "583", "850", "852"))
_ALEPH_DELETED = "DEL"
_LOSSES = (ProblemKind.UNREADABLE, ProblemKind.STRUCTURE)


def is_whole(ctx: Context) -> bool:
    """False for pasted fields without a leader, and where the reader may have lost a field."""
    if ctx.written_leader is None:
        return False
    return not ctx.problems or all(p.repairable or p.kind not in _LOSSES for p in ctx.problems)


def _is_unrepeatable(definition: Definition) -> bool:
    return not definition.is_repeatable


@rules.record("MRC004", "repeated-field", level=ERROR, source="MARC 21", fix="safe")
def repeated_field(ctx: Context) -> Iterator[Finding]:
    r"""A non-repeatable field stands once in its record.

    The fix removes the repetition, if it is an exact copy.

    Fails:
        +=245  10$aSalt roads.
    Passes:
        =246  3\$aSalt roads
    """
    schema = schema_of(ctx)
    occurrences = [*filter(schema.ask(_is_unrepeatable), ctx.tags)]
    single = set(occurrences)
    if len(occurrences) == len(single):
        return
    seen: dict[str, set[str]] = {}
    for number, (tag, body) in enumerate(zip(ctx.tags, ctx.bodies, strict=True)):
        if tag in seen:
            yield Finding(
                "field {tag} is repeated; a record takes only one",
                tag=tag,
                field=ctx.field_at(number),
                fix=Fix.safe(RemoveField()) if body in seen[tag] else None,
                level=NOTE if schema[tag].avram.get("_disputed") else None,
            )
        if tag in single:
            seen.setdefault(tag, set()).add(body)


@rules.record("MRC008", "missing-required", level=ERROR, source="MARC 21")
def missing_required(ctx: Context) -> Iterator[Finding]:
    r"""A record has the fields without which it cannot be used.

    A bibliographic record needs an 008 and a 245 with $a or $k, an authority record an 008 and a
    1XX, and a holdings record an 852. So do the fields and subfields that the library declares as
    required. Deleted records (Leader/05 `d`, or Aleph's DEL), and fields pasted without a leader,
    may lack any field.

    Fails:
        -245
    Passes:
        =245  10$kPapers,$f1901-1930.
    """
    schema = schema_of(ctx)
    if ctx.leader[5] != "d" and _ALEPH_DELETED not in ctx.tag_set and is_whole(ctx):
        for tag in REQUIRED_TAGS[ctx.kind]:
            if tag not in ctx.tag_set:
                yield _missing(schema[tag])
        if ctx.kind == "authority" and not ctx.has("1XX"):
            yield Finding("the record has no 1XX with its heading")
        for tag in schema.required:
            if tag not in ctx.tag_set and tag not in REQUIRED_TAGS[ctx.kind]:
                yield _missing(schema[tag])
    is_titled = ctx.kind == "bibliographic" and "245" in ctx.tag_set
    if is_titled and not _HAS_TITLE.search(ctx.control("245")):
        yield Finding("the 245 has no title in $a or $k", field=ctx.first("245"))
    if schema.declared:
        yield from _missing_subfields(ctx)


def _missing(definition: Definition) -> Finding:
    name = f"{definition.tag} ({definition.label})" if definition.label else definition.tag
    return Finding("the record has no {name}", name=name)


def _required_codes(definition: Definition) -> list[str]:
    return [code for code, one in definition.subfields.items() if one.avram.get("required")]


def _missing_subfields(ctx: Context) -> Iterator[Finding]:
    schema = schema_of(ctx)
    for field in fields_where(_required_codes, ctx):
        for code in _required_codes(schema[field.tag]):
            if not field.get_subfields(code):
                yield Finding("the {tag} has no ${code}", tag=field.tag, code=code, field=field)


@rules.record("MRC009", "several-main-entries", level=ERROR, source="MARC 21, 1XX")
def several_main_entries(ctx: Context) -> Iterator[Finding]:
    r"""A record has at most one 1XX.

    Further names go in 7XX fields, and a uniform title that goes with a name in 240. Two fields
    with the same tag are reported by MRC004.

    Fails:
        =110  2\$aEstuary Society.
    Passes:
        =710  2\$aEstuary Society.
    """
    headings = ctx.tag_set & HEADINGS[ctx.kind]
    if len(headings) > 1:
        tags = sorted(headings, key=ctx.tags.index)
        yield Finding(
            "the record has {tags}; it takes only one 1XX", tags=tags, field=ctx.first(tags[1])
        )


@rules.record("MRC013", "duplicate-field", level=WARNING, source="MARC 21", fix="safe")
def duplicate_field(ctx: Context) -> Iterator[Finding]:
    r"""No field is an exact copy of another.

    Local fields, holdings fields and notes about a copy are left alone, because two of them may
    stand for two copies. The fix removes the later field.

    Fails:
        +=650  \0$aSalt industry and trade$xHistory.
    Passes:
        +=650  \0$aSalt industry and trade$xFolklore.
    """
    if len(set(ctx.bodies)) == len(ctx.bodies):
        return
    seen = set()
    for number, content in enumerate(zip(ctx.tags, ctx.bodies, strict=True)):
        if content in seen and _copy_says_nothing(number, ctx):
            yield Finding(
                "this {tag} is an exact copy of an earlier one",
                tag=ctx.tags[number],
                field=ctx.field_at(number),
                fix=Fix.safe(RemoveField()),
            )
        seen.add(content)


def _copy_says_nothing(number: int, ctx: Context) -> bool:
    """Empty and non-repeatable fields are left to the rules for those."""
    field = ctx.field_at(number)
    definition = definition_of(field, ctx)
    if definition is None or is_local(definition.tag) or not definition.is_repeatable:
        return False
    if definition.tag in _ABOUT_A_COPY or definition.avram.get("_holdings"):
        return False
    if ctx.kind == "holdings" and definition.tag >= "800":
        return False
    body = ctx.bodies[number]
    return bool(body.strip() if field.control_field else _HAS_TEXT.search(body))
