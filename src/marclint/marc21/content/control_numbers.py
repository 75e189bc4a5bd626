"""Control numbers, across the records of a file."""

from __future__ import annotations

from collections.abc import Iterator
from zlib import crc32

from marclint import ERROR, Context, Finding, Index, RuleSet
from marclint.marc21.content.bodies import DELIMITER, first_value
from marclint.marc21.examples import BOOK
from marclint.marc21.tags import ALL_KINDS

rules = RuleSet(example=BOOK, kinds=ALL_KINDS)

_CONTENT_BITS = 32
_TITLE_MASK = 0xFFFFFF


def _key(ctx: Context) -> str:
    number = ctx.control("001").strip()
    return f"{ctx.kind[0]}{ctx.control('003').strip()}{DELIMITER}{number}" if number else ""


def _checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


def _digest(ctx: Context) -> int:
    """A checksum of the title or heading, above one of all the fields but 005."""
    tags, bodies = ctx.tags, ctx.bodies
    if "005" in ctx.tag_set:
        tags, bodies, at = tags.copy(), bodies.copy(), tags.index("005")
        del tags[at], bodies[at]
    content = _checksum("\x1e".join(bodies)) ^ _checksum("".join(tags))
    return (_checksum(_title(ctx)) & _TITLE_MASK) << _CONTENT_BITS | content


def _title(ctx: Context) -> str:
    if "245" in ctx.tag_set:
        title = first_value(ctx.bodies[ctx.tags.index("245")], "a")
    else:
        title = ctx.value("1XX", "a") or ctx.control("004")
    return title.strip(" .,:;/=").lower()


def _entries(ctx: Context) -> list[tuple[str, int]]:
    key = _key(ctx)
    return [(key, _digest(ctx))] if key else []


CONTROL_NUMBERS = Index("control-numbers", _entries, kinds=ALL_KINDS, earlier_only=True)


@rules.catalogue(
    "MRC212",
    "duplicate-control-number",
    index=CONTROL_NUMBERS,
    needs="001",
    level=ERROR,
    source="MARC 21 Bibliographic, 001",
)
def duplicate_control_number(ctx: Context) -> Iterator[Finding]:
    r"""Two different records do not share a control number.

    A system that loads records of one format with the same 001 and 003 keeps only one of them.
    The later record is reported. Copies that differ only in the leader and 005 are one record.

    A reference record with the same number and the same title or heading is taken for another
    version of the record, and is not reported.

    Fails:
        with
        =245  10$aTide tables /$cNell Orwin.
    Passes:
        with
        =001  book2
        =245  10$aTide tables /$cNell Orwin.
    """
    others = ctx.held(CONTROL_NUMBERS, _key(ctx))
    if not others:
        return
    number = ctx.control("001").strip()
    if earlier := [other.record for other in others if other.record]:
        yield Finding(
            "the control number {found} is also that of record {record}, which is different",
            found=number,
            record=min(earlier),
            field=ctx.first("001"),
        )
    elif any(other.value >> _CONTENT_BITS != _digest(ctx) >> _CONTENT_BITS for other in others):
        yield Finding(
            "the control number {found} is also that of a different record in the catalogue",
            found=number,
            field=ctx.first("001"),
        )
