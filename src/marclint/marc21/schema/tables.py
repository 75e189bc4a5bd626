"""The MARC 21 formats, with whatever a library declares on top of them."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, Final, TypeVar

from pymarc import Field

from marclint import Context, Setting
from marclint.cataloguing.tags import LEADER_TAG, effective_tag, is_local
from marclint.marc21.schema.definitions import Avram, Definition

K = TypeVar("K")
V = TypeVar("V")

ALL_KINDS: Final = ("bibliographic", "authority", "holdings")
"""For `kinds=`: the formats that the tables cover."""

_DATA = Path(__file__).parent / "data"


@cache
def _lines(kind: str) -> dict[str, bytes]:
    """The JSON of each field of a format, by tag, not yet parsed.

    A table has its heading on one line, then a field a line, which is parsed when needed.
    """
    heading, *fields, _ = (_DATA / f"{kind}.json").read_bytes().strip().split(b"\n")
    return {"": heading, **{line[1:4].decode(): line[6:] for line in fields}}


def standard_field(kind: str, tag: str) -> Avram | None:
    """A field as MARC 21 defines it. Tags that it has handed over to local use have none."""
    line = _lines(kind).get(tag) if tag == LEADER_TAG or not is_local(tag) else None
    return json.loads(line.rstrip(b",\r")) if line else None


def edition(kind: str) -> tuple[int, str]:
    """The number and the month (`2026-05`) of the last update that a table follows."""
    heading = json.loads(_lines(kind)[""] + b"}}")
    return heading["_update"], heading["_updated"]


class _Lazy(dict[K, V]):
    """A mapping that works out what it lacks. A look-up then costs no Python call."""

    def __init__(self, work_out: Callable[[K], V]) -> None:
        self._work_out = work_out

    def __missing__(self, key: K) -> V:
        value = self[key] = self._work_out(key)
        return value


class Schema:
    """One format. `declared` holds a library's fields, already merged with the standard's."""

    def __init__(self, kind: str, declared: Mapping[str, Avram] | None = None) -> None:
        self.kind = kind
        self.declared = declared or {}
        self.required = [tag for tag, avram in self.declared.items() if avram.get("required")]
        self.get: Callable[[str], Definition | None] = _Lazy(self._define).__getitem__
        self._answers: dict[object, Callable[[str], Any]] = {}

    def __getitem__(self, tag: str) -> Definition:
        """The definition of a tag that is known to have one."""
        definition = self.get(tag)
        if definition is None:
            raise KeyError(tag)
        return definition

    def ask(self, question: Callable[[Definition], V]) -> Callable[[str], V | None]:
        """A function that asks this about a tag's definition, and remembers each answer.

        It answers None for an undefined tag. `ctx.fields` takes it as a test of tags.
        """
        if question not in self._answers:

            def answer(tag: str) -> V | None:
                definition = None if tag == LEADER_TAG else self.get(tag)
                return question(definition) if definition else None

            self._answers[question] = _Lazy(answer).__getitem__
        return self._answers[question]

    def _define(self, tag: str) -> Definition | None:
        avram = self.declared.get(tag) or standard_field(self.kind, tag)
        return Definition(tag, avram) if avram else None


def _parse(kind: str, value: object, folder: Path) -> Schema:
    from marclint.marc21.schema.declarations import declared_fields

    return Schema(kind, declared_fields(value, folder, partial(standard_field, kind)))


SCHEMAS: dict[str, Setting[Schema]] = {
    kind: Setting("marc21", kind, default=Schema(kind), parse=partial(_parse, kind))
    for kind in ALL_KINDS
}


def schema_of(ctx: Context) -> Schema:
    return ctx.settings[SCHEMAS[ctx.kind]]


def definition_of(field: Field, ctx: Context) -> Definition | None:
    """A field's definition, or None. An 880 has that of the field that it stands for."""
    tag = effective_tag(field)
    return None if tag == LEADER_TAG else schema_of(ctx).get(tag)
