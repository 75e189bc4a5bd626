"""The MARC 21 formats, with whatever a library declares on top of them."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path

from pymarc import Field

from marclint import Context, Setting
from marclint.marc21.definitions import Avram, Definition
from marclint.marc21.tags import ALL_KINDS, effective_tag, is_local

LEADER = "LDR"

_DATA = Path(__file__).parent / "data"


@cache
def _lines(kind: str) -> dict[str, bytes]:
    """A table has its heading on one line, then a field a line, which is parsed when needed."""
    heading, *fields, _ = (_DATA / f"{kind}.json").read_bytes().strip().split(b"\n")
    return {"": heading, **{line[1:4].decode(): line[6:] for line in fields}}


def standard_field(kind: str, tag: str) -> Avram | None:
    """A field as MARC 21 defines it. Tags that it has handed over to local use have none."""
    line = _lines(kind).get(tag) if tag == LEADER or not is_local(tag) else None
    return json.loads(line.rstrip(b",\r")) if line else None


def edition(kind: str) -> tuple[int, str]:
    """The number and the month (`2026-05`) of the last update that a table follows."""
    heading = json.loads(_lines(kind)[""] + b"}}")
    return heading["_update"], heading["_updated"]


class Schema:
    """One format. `declared` holds a library's fields, already merged with the standard's."""

    def __init__(self, kind: str, declared: Mapping[str, Avram] | None = None) -> None:
        self.kind = kind
        self.declared = declared or {}
        self.required = [tag for tag, avram in self.declared.items() if avram.get("required")]
        self._definitions: dict[str, Definition | None] = {}
        self._sifted: dict[object, tuple[set[str], set[str]]] = {}

    def get(self, tag: str) -> Definition | None:
        try:
            return self._definitions[tag]
        except KeyError:
            avram = self.declared.get(tag) or standard_field(self.kind, tag)
            definition = self._definitions[tag] = Definition(tag, avram) if avram else None
            return definition

    def __getitem__(self, tag: str) -> Definition:
        """For a tag that is known to be defined."""
        definition = self._definitions.get(tag) or self.get(tag)
        if definition is None:
            raise KeyError(tag)
        return definition

    def sift(self, tags: frozenset[str], test: Callable[[Definition], object]) -> frozenset[str]:
        """Those of the tags whose definition passes a test, which runs once for each tag."""
        if test not in self._sifted:
            self._sifted[test] = set(), set()
        tested, passed = self._sifted[test]
        if not tags <= tested:
            passed.update(tag for tag in tags - tested if (found := self.get(tag)) and test(found))
            tested.update(tags)
        return tags & passed


def _parse(kind: str, value: object, folder: Path) -> Schema:
    from marclint.marc21.declarations import declared_fields

    return Schema(kind, declared_fields(value, folder, partial(standard_field, kind)))


SCHEMAS: dict[str, Setting[Schema]] = {
    kind: Setting("marc21", kind, default=Schema(kind), parse=partial(_parse, kind))
    for kind in ALL_KINDS
}


def schema_of(ctx: Context) -> Schema:
    return ctx.settings[SCHEMAS[ctx.kind]]


def definition_of(field: Field, ctx: Context) -> Definition | None:
    """For an 880, that of the field it stands for. None for undefined and undeclared fields."""
    tag = effective_tag(field)
    return None if tag == LEADER else schema_of(ctx).get(tag)


def fields_among(tags: frozenset[str], ctx: Context) -> list[Field]:
    """Unlike `ctx.fields`, it takes no X for a wildcard: a declared tag may have one."""
    return [ctx.field_at(number) for number, tag in enumerate(ctx.tags) if tag in tags]
