"""Small helpers for reading and changing fields."""

from __future__ import annotations

from collections.abc import Iterator

from pymarc import Field

from marclint import Fix, RemoveField


def numbered(field: Field, code: str) -> Iterator[tuple[int, str]]:
    """The index and value of each such subfield that is not empty."""
    for number, (found, value) in enumerate(field.subfields):
        if found == code and value.strip():
            yield number, value


def first(field: Field, code: str) -> tuple[int, str]:
    """The first of `numbered`; the value is an empty string if there is none."""
    return next(numbered(field, code), (0, ""))


def has(field: Field, code: str) -> bool:
    return bool(first(field, code)[1])


def removal(field: Field) -> Fix | None:
    """Drop a field, unless that would orphan its 880."""
    return None if has(field, "6") else Fix.unsafe(RemoveField(field))
