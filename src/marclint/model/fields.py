"""Between field bodies and pymarc's objects."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, partial
from operator import itemgetter

from pymarc import Field, Indicators, Subfield

from marclint.model.raw import DELIMITER, is_control

_new_subfield = partial(tuple.__new__, Subfield)
_code_and_value = itemgetter(slice(1), slice(1, None))


@lru_cache(maxsize=1024)
def _indicators(head: str) -> Indicators:
    return Indicators(head[:1] or " ", head[1:] or " ")


def build_field(tag: str, body: str) -> Field:
    """A pymarc field. It sets the slots directly, as pymarc's constructors are slow."""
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
        field.subfields = [*map(_new_subfield, map(_code_and_value, parts))]
        field._indicators = _indicators(head[:2])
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
