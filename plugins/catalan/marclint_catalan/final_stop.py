"""The stop with which some exports close every field, coded ones too."""

from __future__ import annotations

from marclint import SetSubfields
from marclint.cataloguing.isbd import Subfields


def rearranged(old: Subfields, new: Subfields) -> SetSubfields:
    """For a field of codes whose subfields move or are added to: its stop stays at the end."""
    subfields = [(code, value) for code, value in new]
    if not old or not old[-1][1].endswith(".") or subfields[-1] == old[-1]:
        return SetSubfields(subfields)
    subfields = [(c, v[:-1] if (c, v) == old[-1] else v) for c, v in subfields]
    code, value = subfields[-1]
    # A stop would become part of an identifier.
    subfields[-1] = (code, value if code in ("0", "1") or value.endswith(".") else f"{value}.")
    return SetSubfields(subfields)
