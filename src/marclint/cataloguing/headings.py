"""The parts of a heading."""

from __future__ import annotations

from pymarc import Field

from marclint.cataloguing.subfields import Subfields, number_of

MAIN_NAMES = "100 110 111"
"""The tags of a name as main entry."""
LINKING_ENTRIES = "760 762 765 767 770 772 773 774 775 776 777 780 785 786 787 788"

_CONTROL_CODES = "wi0123456789"


def text_parts(subfields: Subfields) -> list[tuple[str, str]]:
    """The subfields that a reader sees as the heading: not `$w`, `$i` or the numeric ones."""
    return [(code, value) for code, value in subfields if code not in _CONTROL_CODES]


def title_code(field: Field) -> str:
    """The code of the subfield in which a heading's title starts."""
    return "a" if field.tag.endswith("30") or field.tag in ("240", "440") else "t"


def title_parts(field: Field) -> list[tuple[str, str]]:
    """A heading's title with its additions; none for a plain name."""
    start = number_of(field, title_code(field), blank=True)
    return [] if start is None else text_parts(field.subfields[start:])
