"""Between field bodies and pymarc's objects."""

from __future__ import annotations

from collections.abc import Iterable

from pymarc import Field, Indicators, Subfield

from marclint.model.raw import DELIMITER, is_control

_new_tuple = tuple.__new__


def build_field(tag: str, body: str) -> Field:
    """Sets the slots directly: pymarc's constructors cost more than most rules do."""
    field = Field.__new__(Field)
    field.tag = tag
    if is_control(tag, body):
        field.control_field = True
        field.data = body
        field.subfields = []
        field._indicators = None
    else:
        head, *parts = body.split(DELIMITER)
        field.control_field = False
        field.data = None
        field.subfields = [_new_tuple(Subfield, (part[:1], part[1:])) for part in parts]
        field._indicators = _new_tuple(Indicators, (head[:1] or " ", head[1:2] or " "))
    return field


def body_of(field: Field) -> str:
    if field.control_field:
        return field.data or ""
    return join_body(field.indicator1 + field.indicator2, field.subfields)


def join_body(indicators: str, subfields: Iterable[tuple[str, str]]) -> str:
    return indicators + "".join(DELIMITER + code + value for code, value in subfields)


def data_field(tag: str, indicators: str, *subfields: tuple[str, str]) -> Field:
    """A new field for `AddField`: `data_field("246", "3 ", ("a", "Nine"))`."""
    first, second = indicators[0], indicators[1]
    return Field(tag, Indicators(first, second), [Subfield(*pair) for pair in subfields])
