"""Control numbers, across the records of a file."""

from __future__ import annotations

from collections.abc import Iterator
from zlib import crc32

from marclint import ERROR, Context, Finding, Index, RuleSet, fact
from marclint.marc21.rules.examples import BOOK
from marclint.marc21.schema.tables import ALL_KINDS

rules = RuleSet(example=BOOK, kinds=ALL_KINDS)

_CONTENT_BITS = 32
_TITLE_MASK = 0xFFFFFF


@fact
def _key(ctx: Context) -> str:
    """The kind of record, then its number as an 035 would give it: `b(OCoLC)123`."""
    number = ctx.control("001").strip()
    return f"{ctx.kind[0]}({ctx.control('003').strip()}){number}" if number else ""


def _fingerprint(ctx: Context) -> int:
    """A number that is equal for two copies of a record, even if their 005s differ.

    It packs two checksums, to save memory in a large file: the high bits are the title's, and the
    low bits are those of all the fields.
    """
    return _title_checksum(ctx) << _CONTENT_BITS | ctx.checksum(without="005")


def _title_checksum(ctx: Context) -> int:
    """A checksum of the 245, or else of the heading, or of a holdings record's 004."""
    title = ctx.value("245" if ctx.has("245") else "1XX", "a") or ctx.control("004")
    return crc32(title.strip(" .,:;/=").lower().encode("utf-8", "surrogatepass")) & _TITLE_MASK


def _entries(ctx: Context) -> list[tuple[str, int]]:
    key = _key(ctx)
    return [(key, _fingerprint(ctx))] if key else []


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

    Why: When the file is loaded, the second record can overwrite the first.

    It compares the 001 and 003 of records of one format.
    The later record is reported. Copies that differ only in the leader and 005 are one record.

    A reference record with the same number and the same title or heading is taken for another
    version of the record, and is not reported.

    Fails:
        show 001 245
        with
        show 001 245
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
    elif any(other.value >> _CONTENT_BITS != _title_checksum(ctx) for other in others):
        yield Finding(
            "the control number {found} is also that of a different record in the catalogue",
            found=number,
            field=ctx.first("001"),
        )
