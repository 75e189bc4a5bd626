"""Changing the text of one subfield, which most of the fixes do."""

from __future__ import annotations

from pymarc import Field

from marclint import SetSubfield
from marclint.cataloguing.isbd import replace_text


def reword(field: Field, number: int, text: str) -> SetSubfield:
    """Give a subfield a new text, and keep its closing mark."""
    return SetSubfield(number, replace_text(field.subfields[number].value, text))
