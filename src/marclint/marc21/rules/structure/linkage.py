"""The rule for $6, which ties a field to its 880 in another script."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Field

from marclint import ERROR, AtSubfield, Context, Finding, RuleSet, Text, regex
from marclint.cataloguing.subfields import number_of
from marclint.cataloguing.tags import is_local
from marclint.marc21.rules.examples import BOOK
from marclint.marc21.rules.structure.occurrences import is_whole
from marclint.marc21.rules.text.passages import DIRECTION_MARKS
from marclint.marc21.schema.tables import ALL_KINDS, schema_of

rules = RuleSet(kinds=ALL_KINDS, example=BOOK)

# The number may be followed by a MARC-8 or ISO 15924 script code, and by a direction.
_LINKAGE = regex(r"(?a)(\w{3})-(\d{2,})(?:/(?:[($)][!-.0-~]{1,2}|[A-Za-z]{4}|\d{3})?)?(?:/r)?")
_NO_DIRECTION_MARKS = dict.fromkeys(map(ord, DIRECTION_MARKS))
_UNLINKED = 0


class _Link(NamedTuple):
    """One end of a pair. `tag` is that of the regular field, at both ends."""

    tag: str
    occurrence: int


@rules.record("MRC014", "script-linkage", level=ERROR, source="MARC 21, Appendix A, $6")
def script_linkage(ctx: Context) -> Iterator[Finding]:
    r"""A field and its 880 point to each other with a well-formed $6.

    Why: Without the link, a system cannot show or index the original script together with its
    romanised form.

    The field has `880-01`, and the 880 the field's tag and the same number, then perhaps a script
    and a direction: `245-01/(N`. An 880 with the number 00 needs no partner. The other rules
    check an 880 as the field that it stands for.

    Fails:
        =880  10$6245-01/(N$aСоляные пути.
    Passes:
        =245  10$6880-01$aSolianye puti.
        =880  10$6245-01/(N$aСоляные пути.
    """
    fields = ctx.fields("*", having="6")
    if ctx.has("880"):
        fields += (field for field in ctx.fields("880") if "6" not in field)
    if not fields:
        return
    regular: dict[_Link, Field] = {}
    alternate: dict[_Link, Field] = {}
    malformed = []
    for field in fields:
        tag, value = field.tag, field.get("6")
        link = _parse(tag, value or "")
        if link is None:
            if _takes_linkage(tag, ctx):
                malformed.append(tag)
                yield _finding(_malformed(tag, value), field)
        elif tag != "880":
            regular.setdefault(link, field)
        elif link.occurrence != _UNLINKED:
            alternate.setdefault(link, field)
    if regular.keys() != alternate.keys() and is_whole(ctx):
        yield from _unpaired(regular, alternate, malformed, ctx)


def _parse(tag: str, value: str) -> _Link | None:
    found = _LINKAGE.fullmatch(value) or _LINKAGE.fullmatch(
        value.translate(_NO_DIRECTION_MARKS).strip()
    )
    if not found or (tag == "880") == (found[1] == "880") or found[1] < "010":
        return None
    return _Link(found[1] if tag == "880" else tag, int(found[2][:9]))


def _takes_linkage(tag: str, ctx: Context) -> bool:
    """Whether $6 links this field. If it is undefined, MRC006 reports it; an 886's is foreign."""
    definition = None if is_local(tag) or tag == "886" else schema_of(ctx).get(tag)
    return definition is not None and "6" in definition.subfields


def _malformed(tag: str, value: str | None) -> Text:
    if value is None:
        return Text("the 880 has no $6 to name the field that it stands for")
    return Text(
        '$6 is "{found}"; it must be a tag, a hyphen and a number of two digits, like {example}',
        found=value,
        example="245-01/(N" if tag == "880" else "880-01",
    )


def _unpaired(
    regular: dict[_Link, Field], alternate: dict[_Link, Field], malformed: list[str], ctx: Context
) -> Iterator[Finding]:
    """One finding for each broken pair. The partner of a malformed $6 is not reported again."""
    lonely = [link for link in regular if link not in alternate]
    for link, field in alternate.items():
        if link in regular or is_local(link.tag):
            continue
        near = [other for other in lonely if other.occurrence == link.occurrence] or [
            other for other in lonely if other.tag == link.tag
        ]
        if near:
            lonely.remove(near[0])
            text = Text(
                "the 880 points to {found}, but the field without a partner is {expected}",
                found=f"{link.tag}-{link.occurrence:02}",
                expected=f"{near[0].tag}-{near[0].occurrence:02}",
            )
        elif link.tag in malformed:
            malformed.remove(link.tag)
            continue
        else:
            text = Text(
                "no {tag} has $6 880-{number}; an 880 without a partner takes the number 00",
                tag=link.tag,
                number=f"{link.occurrence:02}",
            )
        yield _finding(text, field)
    for link in lonely:
        if "880" in malformed:
            malformed.remove("880")
        elif _takes_linkage(link.tag, ctx):
            text = Text(
                "no 880 has $6 {tag}-{number} to answer this link",
                tag=link.tag,
                number=f"{link.occurrence:02}",
            )
            yield _finding(text, regular[link])


def _finding(text: Text, field: Field) -> Finding:
    number = number_of(field, "6", blank=True)
    return Finding(text, field=field, at=None if number is None else AtSubfield(number))
