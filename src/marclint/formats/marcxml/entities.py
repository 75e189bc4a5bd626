"""The entities of a DOCTYPE. Only those that stand for a short, plain text are ever used."""

from __future__ import annotations

import re

from marclint.formats.marcxml.syntax import COMMENT, NAME, PREDEFINED
from marclint.formats.shared.limits import MAX_NESTING
from marclint.model.errors import InputError
from marclint.model.text import Text

MAX_ENTITY_LENGTH = 1_000
MAX_ENTITIES = 10_000

_DECLARATION = re.compile(rf"""{COMMENT}|<!ENTITY\s+({NAME})\s+(?:"([^"]*)"|'([^']*)')""")
_REFERENCE = re.compile(rf"&(?:#([0-9]{{1,7}})|#x([0-9a-fA-F]{{1,6}})|({NAME}));|[&<]")


class _NotPlainError(Exception):
    """An entity holds markup, or refers to one that is external or undefined."""


def read_entities(doctype: str) -> dict[str, str]:
    """Each internal entity's text. Raises `InputError` for an expansion bomb."""
    declared: dict[str, str] = {}
    for name, double, single in _DECLARATION.findall(doctype):
        if name:
            declared.setdefault(name, double or single)
    if len(declared) > MAX_ENTITIES:
        raise InputError(Text("the DOCTYPE has more than {limit} entities", limit=MAX_ENTITIES))
    known: dict[str, str | None] = dict(PREDEFINED)
    for name in declared:
        _expand(name, declared, known, 0)
    return {name: text for name, text in known.items() if text is not None}


def _expand(
    name: str, declared: dict[str, str], known: dict[str, str | None], depth: int
) -> str | None:
    if name in known or name not in declared:
        return known.get(name)
    too_large = InputError(
        Text(
            "the XML entity {name} expands to more than {limit} characters",
            name=name,
            limit=MAX_ENTITY_LENGTH,
        )
    )
    if depth > MAX_NESTING or len(declared[name]) > 10 * MAX_ENTITY_LENGTH:
        raise too_large

    def meaning(reference: re.Match[str]) -> str:
        decimal, hexadecimal, other = reference.groups()
        if decimal or hexadecimal:
            number = int(decimal) if decimal else int(hexadecimal, 16)
            # XML reads an entity's text again, so these two would start markup.
            if number <= 0x10FFFF and not 0xD800 <= number <= 0xDFFF and chr(number) not in "&<":
                return chr(number)
        elif other and (text := _expand(other, declared, known, depth + 1)) is not None:
            return text
        raise _NotPlainError

    try:
        known[name] = _REFERENCE.sub(meaning, declared[name])
    except _NotPlainError:
        known[name] = None
    if len(known[name] or "") > MAX_ENTITY_LENGTH:
        raise too_large
    return known[name]
