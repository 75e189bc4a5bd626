"""A record as rules see it. pymarc objects are built only for the fields that are asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar

from pymarc import Field, Leader, Record

from marclint.model.catalogue import Held, Index, V
from marclint.model.fields import build_field
from marclint.model.kinds import RecordKind, kind_of
from marclint.model.raw import DELIMITER, LEADER_LENGTH, Problem, RawRecord
from marclint.model.settings import Settings
from marclint.model.tags import expand_tags
from marclint.model.unicode_form import compose

T = TypeVar("T")
Lookup = Callable[[Index[Any], str], Sequence[Held[Any]]]


def _nothing_held(index: Index[Any], key: str) -> Sequence[Held[Any]]:
    return ()


class Context:
    """One record, with its text in NFC, and what is known about it. Rules never change it.

    Where a method takes `tags`, these are tags or patterns separated by spaces: `"100 7XX"`.
    """

    __slots__ = (
        "_built",
        "_facts",
        "_lookup",
        "_record",
        "bodies",
        "format",
        "kind",
        "leader",
        "problems",
        "settings",
        "tag_set",
        "tags",
        "written_leader",
    )

    def __init__(
        self,
        raw: RawRecord,
        settings: Settings,
        format: str,
        lookup: Lookup = _nothing_held,
    ) -> None:
        self.settings = settings
        self.format = format
        self.kind: RecordKind = kind_of(raw)
        self.problems: Sequence[Problem] = raw.problems
        self.written_leader = raw.leader
        self.leader = (raw.leader or "")[:LEADER_LENGTH].ljust(LEADER_LENGTH)
        self.tags = raw.tags
        self.tag_set = frozenset(raw.tags)
        plain = all(map(str.isascii, raw.bodies))
        self.bodies = (
            raw.bodies if plain else [b if b.isascii() else compose(b) for b in raw.bodies]
        )
        self._lookup = lookup
        self._built: list[Field | None] = [None] * len(raw.tags)
        self._facts: dict[object, Any] = {}
        self._record: Record | None = None

    @property
    def record(self) -> Record:
        """The whole record. It builds every field, so prefer the methods below."""
        if self._record is None:
            self._record = Record(fields=[self.field_at(i) for i in range(len(self.tags))])
            self._record.leader = Leader(self.leader)
        return self._record

    def field_at(self, index: int) -> Field:
        field = self._built[index]
        if field is None:
            field = self._built[index] = build_field(self.tags[index], self.bodies[index])
        return field

    def index_of(self, field: Field) -> int:
        """Where a field of this record stands among all its fields."""
        return self._built.index(field)

    def has(self, tags: str) -> bool:
        return not self.tag_set.isdisjoint(expand_tags(tags))

    def fields(self, tags: str) -> list[Field]:
        return [self.field_at(index) for index in self._indexes(tags)]

    def first(self, tags: str) -> Field | None:
        indexes = self._indexes(tags)
        return self.field_at(indexes[0]) if indexes else None

    def control(self, tag: str) -> str:
        """The data of the first such control field, or an empty string."""
        return self.bodies[self.tags.index(tag)] if tag in self.tag_set else ""

    def values(self, tags: str, codes: str) -> list[str]:
        """The values of the subfields with any of these codes, in the record's order."""
        return [
            part[1:]
            for index in self._indexes(tags)
            for part in self.bodies[index].split(DELIMITER)[1:]
            if part and part[0] in codes
        ]

    def value(self, tags: str, codes: str) -> str:
        """The first of `values`, or an empty string."""
        values = self.values(tags, codes)
        return values[0] if values else ""

    def held(self, index: Index[V], key: str) -> Sequence[Held[V]]:
        """For a catalogue rule: the distinct values under a key, other than this record's own."""
        return self._lookup(index, key)

    def _indexes(self, tags: str) -> list[int]:
        present = self.tag_set & expand_tags(tags)
        if not present:
            return []
        if len(present) == 1:
            (tag,) = present
            if self.tags.count(tag) == 1:
                return [self.tags.index(tag)]
        return [index for index, tag in enumerate(self.tags) if tag in present]


def fact(work_out: Callable[[Context], T]) -> Callable[[Context], T]:
    """Decorate a function of a record that several rules need, so that it runs once a record."""

    @wraps(work_out)
    def remembered(ctx: Context) -> T:
        facts = ctx._facts
        if work_out not in facts:
            facts[work_out] = work_out(ctx)
        value: T = facts[work_out]
        return value

    return remembered
