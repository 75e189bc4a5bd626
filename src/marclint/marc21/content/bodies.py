"""Reading a record without building its fields, for the rules that run on every record."""

from __future__ import annotations

from marclint import Context

DELIMITER = "\x1f"
_LENGTH_OF_008 = {"bibliographic": 40, "holdings": 32}


def indexes_of(ctx: Context, tag: str) -> list[int]:
    """Where the fields with this tag stand, for `ctx.bodies` and `ctx.field_at`."""
    if tag not in ctx.tag_set:
        return []
    tags = ctx.tags
    indexes = [tags.index(tag)]
    for _ in range(tags.count(tag) - 1):
        indexes.append(tags.index(tag, indexes[-1] + 1))
    return indexes


def is_whole_008(data: str, ctx: Context) -> bool:
    """With another length its positions cannot be trusted, and MRC010 says so."""
    return len(data) == _LENGTH_OF_008.get(ctx.kind)


def whole_008(ctx: Context) -> str:
    """The record's 008, or an empty string if it has none of the right length."""
    data = ctx.control("008")
    return data if is_whole_008(data, ctx) else ""
