"""Changed copies of a record, made to turn a rule's verdict on one of its fields.

They use the strings in the rule's own code, because those are the values that it looks for.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from string import ascii_lowercase, digits
from typing import NamedTuple

from marclint.engine.plugins.source_texts import texts_in
from marclint.model.context import Context, Tags
from marclint.model.fields import join_body
from marclint.model.raw import RawRecord
from marclint.model.rules import Rule
from marclint.model.tags import expand_tags

_LONGEST_VALUE = 20
_MOST_VALUES = 60
_ANY_VALUES = ("x", "X 1.", "1999", "A long text, with (marks) ; and 2024 in it. " * 30)
_CONTROL_LENGTH = 40
_CODED_LEADER_POSITIONS = (5, 6, 7, 8, 9, 17, 18, 19)
_MANY_COPIES = 20
_Fields = list[tuple[str, str]]


class Variation(NamedTuple):
    part: str
    """The name of the part that was changed."""
    ctx: Context
    place: int
    """The index of the field under test."""


class Variations:
    def __init__(self, rule: Rule, ctx: Context, index: int, asked_for: list[Tags]) -> None:
        """`asked_for` has the tags that the rule gave to the context."""
        self._rule, self._ctx, self._index, self._asked_for = rule, ctx, index, asked_for

    def of_record(self) -> Iterator[Variation]:
        """The field stays as it is, and one other thing changes."""
        fields = self._fields()
        own, values = fields[self._index], self._values()
        before, after = fields[: self._index], fields[self._index + 1 :]
        asked = sorted({tag for tags in self._asked_for for tag in _some_tags(tags)})
        for tag in sorted({tag for tag, _ in before + after} | {*asked}):
            part = f"the record's {'other ' * (tag == own[0])}{tag}"
            start, end = ([each for each in side if each[0] != tag] for side in (before, after))
            yield self._varied(part, start, own, end)
            for body in _bodies(tag, values):
                yield self._varied(part, [(tag, body), *start], own, end)
        others = "the record's other fields"
        yield self._varied(others, [], own, [])
        yield self._varied(others, [*before, *[own] * _MANY_COPIES], own, after)
        yield self._varied(others, before, own, [*after, own])
        for value in values:
            added = [(tag, next(_bodies(tag, [value]))) for tag in asked]
            yield self._varied(others, added + before, own, after)
        leader, codes = self._ctx.leader, sorted({*"".join(values), " "})
        for position, code in product(_CODED_LEADER_POSITIONS, codes):
            changed = leader[:position] + code + leader[position + 1 :]
            yield self._varied(f"Leader/{position:02}", before, own, after, changed)

    def of_text(self) -> Iterator[Variation]:
        """The field keeps its tag, indicators and codes, and only its text changes."""
        fields, field = self._fields(), self._ctx.field_at(self._index)
        before, after = fields[: self._index], fields[self._index + 1 :]
        for value in ("", *self._values()):
            # The tag that an 880 names is a part of its shape.
            subfields = ((code, old if code == "6" else value) for code, old in field.subfields)
            head = fields[self._index][1][:2]
            body = head + value if field.control_field else join_body(head, subfields)
            yield self._varied("the field's text", before, (field.tag, body), after)

    def _fields(self) -> _Fields:
        return [*zip(self._ctx.tags, self._ctx.bodies, strict=True)]

    def _values(self) -> list[str]:
        texts = (text for text in texts_in(self._rule.check) if 0 < len(text) <= _LONGEST_VALUE)
        own = (value for _, value in self._ctx.field_at(self._index).subfields[:3] if value)
        return [*_ANY_VALUES, *own, *sorted(filter(str.isprintable, texts))[:_MOST_VALUES]]

    def _varied(
        self, part: str, before: _Fields, own: tuple[str, str], after: _Fields, leader: str = ""
    ) -> Variation:
        tags, bodies = map(list, zip(*before, own, *after, strict=True))
        raw = RawRecord(leader or self._ctx.written_leader, tags, bodies)
        return Variation(part, Context(raw, self._ctx.settings, self._ctx.format), len(before))


def _some_tags(tags: Tags) -> Iterator[str]:
    """One tag for each pattern, or the first that passes a test."""
    with suppress(Exception):
        if isinstance(tags, str):
            yield from (min(expand_tags(each)) for each in tags.replace(",", " ").split())
        else:
            yield next(filter(tags, (f"{number:03}" for number in range(1, 1000))))


def _bodies(tag: str, values: list[str]) -> Iterator[str]:
    """Fields that have one of the values in every position or subfield."""
    for value in values:
        if tag < "010":
            filled = value * (_CONTROL_LENGTH + 1)
            starts = range(min(len(value), _LONGEST_VALUE))
            yield from (filled[start:][:_CONTROL_LENGTH] for start in starts)
        else:
            yield join_body(value[0] * 2, ((code, value) for code in ascii_lowercase + digits))
