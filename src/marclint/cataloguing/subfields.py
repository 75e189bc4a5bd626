"""Finding subfields, with the number that `AtSubfield` and `SetSubfield` take.

Each function takes a field or a list of (code, value) pairs, and one or more `codes`: `"abc"`.
A subfield that holds only spaces does not count, unless `blank` is true.
"""

from __future__ import annotations

from collections.abc import Sequence

from pymarc import Field

Subfields = Sequence[tuple[str, str]]


def numbered(field: Field | Subfields, codes: str, *, blank: bool = False) -> list[tuple[int, str]]:
    """The number and value of each such subfield, in order."""
    subfields: Subfields = field.subfields if isinstance(field, Field) else field
    return [
        (number, value)
        for number, (code, value) in enumerate(subfields)
        if code in codes and code and (blank or value.strip())
    ]


def first(field: Field | Subfields, codes: str) -> tuple[int, str]:
    """The number and value of the first one; 0 and an empty string if there is none."""
    found = numbered(field, codes)
    return found[0] if found else (0, "")


def number_of(field: Field | Subfields, codes: str, *, blank: bool = False) -> int | None:
    """The number of the first one, or None."""
    found = numbered(field, codes, blank=blank)
    return found[0][0] if found else None


def has(field: Field | Subfields, codes: str) -> bool:
    subfields: Subfields = field.subfields if isinstance(field, Field) else field
    for code, value in subfields:  # noqa: SIM110
        if code in codes and code and value.strip():
            return True
    return False


def text_of(field: Field | Subfields, codes: str) -> str:
    """Their values as one text, with a space between them."""
    return " ".join(value for _, value in numbered(field, codes, blank=True))
