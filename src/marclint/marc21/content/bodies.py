"""Reading a record without building its fields, for the rules that run on every record."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

from marclint import Context

DELIMITER = "\x1f"
LINKING_ENTRIES = "760 762 765 767 770 772 773 774 775 776 777 780 785 786 787 788"
_LENGTH_OF_008 = {"bibliographic": 40, "holdings": 32}


def indexes_of(ctx: Context, tag: str) -> list[int]:
    """Where the fields with this tag stand, for `ctx.bodies` and `ctx.field_at`."""
    indexes, at = [], -1
    for _ in range(ctx.tags.count(tag)):
        at = ctx.tags.index(tag, at + 1)
        indexes.append(at)
    return indexes


def bodies_of(ctx: Context, tags: frozenset[str]) -> Iterator[str]:
    return compress(ctx.bodies, map(tags.__contains__, ctx.tags))


def first_value(body: str, code: str) -> str:
    """The value of the first subfield with this code, or an empty string."""
    return body.partition(DELIMITER + code)[2].partition(DELIMITER)[0]


def is_whole_008(data: str, ctx: Context) -> bool:
    """With another length its positions cannot be trusted, and MRC010 says so."""
    return len(data) == _LENGTH_OF_008.get(ctx.kind)


def whole_008(ctx: Context) -> str:
    """A bibliographic record's 008, or an empty string if it has none of the right length."""
    data = ctx.control("008")
    return data if len(data) == _LENGTH_OF_008["bibliographic"] else ""
