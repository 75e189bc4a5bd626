"""Tests what a field rule promises with `reads`, by changing all that it says it does not read.

A false promise shows only in a file where two records have the same field, which few cases have.
The changed records use the strings in the rule's own code, as those are the values it looks for.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, product
from string import ascii_lowercase, digits
from typing import Any, NamedTuple

from pymarc import Field

from marclint.config.options import Config
from marclint.engine.check.linter import linter_for
from marclint.engine.plugins.source_texts import texts_in
from marclint.model.context import Context
from marclint.model.fields import join_body
from marclint.model.raw import RawRecord
from marclint.model.rules import Rule
from marclint.model.tags import EVERY_TAG, expand_tags
from marclint.testing.samples import records_in

_ALWAYS_ALLOWED = ("kind", "settings", "format", "has_read_record")
_LONGEST_VALUE = 20
_MOST_VALUES = 60
_CONTROL_LENGTH = 40
_CODED_LEADER_POSITIONS = (5, 6, 7, 8, 9, 17, 18, 19)
_proved: set[tuple[Rule, object]] = set()


class _Changed(NamedTuple):
    """A record that has the field under test first, and the name of the part that was changed."""

    part: str
    leader: str | None
    fields: list[tuple[str, str]]


class _WatchedContext(Context):
    """Notes whether a rule asks it anything about the record."""

    has_read_record = False

    def __getattribute__(self, name: str) -> Any:
        if name not in _ALWAYS_ALLOWED:
            self.has_read_record = True
        return super().__getattribute__(name)


def false_reads(data: bytes, config: Config) -> Iterator[str]:
    linter = linter_for(config)
    for raw in records_in(data):
        ctx = _WatchedContext(raw, linter.settings, "mrk")
        fields = [*zip(ctx.tags, ctx.bodies, strict=True)]
        for rule in linter.dispatcher_for(ctx).rules:
            if rule.tags is None or rule.reads == "record":
                continue
            for index, (tag, _) in enumerate(fields):
                is_its_own = rule.tags == EVERY_TAG or tag in expand_tags(rule.tags)
                if is_its_own and (part := _part_that_decides(rule, ctx, fields, index)):
                    promise = f'{rule.code} declares reads="{rule.reads}"'
                    yield f"{promise}, but what it finds in {tag} depends on {part}"
                    break


def _part_that_decides(
    rule: Rule, ctx: _WatchedContext, fields: list[tuple[str, str]], index: int
) -> str:
    """A part outside the promise whose change turns the rule's verdict; else an empty string."""
    field, key = ctx.field_at(index), (rule, (ctx.kind, fields[index]))
    if key in _proved or (rule.subfields and not field.get_subfields(*rule.subfields)):
        return ""
    own, others = fields[index], fields[:index] + fields[index + 1 :]
    leader = ctx.written_leader
    ctx.has_read_record = False
    verdict = _finds_something(rule, ctx, field)
    has_read_record = ctx.has_read_record
    changes: list[Iterable[_Changed]] = []
    if has_read_record:
        changes += [
            _other_fields(rule, leader, own, others),
            _leaders(rule, ctx.leader, own, others),
        ]
    shape = (rule, (ctx.kind, own[0], own[1][:2], *(code for code, _ in field.subfields), verdict))
    # The engine does not go by the shape when a rule has a hint.
    if rule.reads == "shape" and not rule.hint and shape not in _proved:
        changes.append(
            _Changed("the field's text", leader, [(own[0], body), *others])
            for body in _bodies_of_same_shape(rule, field)
        )
    for part, new_leader, new_fields in chain.from_iterable(changes):
        tags, bodies = map(list, zip(*new_fields, strict=True))
        other = Context(RawRecord(new_leader, tags, bodies), ctx.settings, ctx.format)
        if {verdict, _finds_something(rule, other, other.field_at(0))} == {True, False} and (
            other.kind == ctx.kind and (rule.scope is None or rule.scope.material(other))
        ):
            return part
    _proved.update([shape] if has_read_record else [shape, key])
    return ""


def _finds_something(rule: Rule, ctx: Context, field: Field) -> bool | None:
    """Whether the rule reports the field; None if it raises, which proves nothing here."""
    try:
        return bool(list(rule.check(field, ctx)))
    except Exception:
        return None


def _other_fields(
    rule: Rule, leader: str | None, own: tuple[str, str], others: list[tuple[str, str]]
) -> Iterator[_Changed]:
    for tag in sorted({tag for tag, _ in others} | _tags_named_by(rule)):
        kept = [field for field in others if field[0] != tag]
        part = f"the record's {'other ' * (tag == own[0])}{tag}"
        yield _Changed(part, leader, [own, *kept])
        for body in _bodies(rule, tag):
            yield _Changed(part, leader, [own, *kept, (tag, body)])
    yield _Changed("the record's other fields", leader, [own])


def _leaders(
    rule: Rule, leader: str, own: tuple[str, str], others: list[tuple[str, str]]
) -> Iterator[_Changed]:
    codes = {code for value in _values(rule) for code in value} | {" ", "a"}
    for position, code in product(_CODED_LEADER_POSITIONS, sorted(codes)):
        changed = leader[:position] + code + leader[position + 1 :]
        yield _Changed(f"Leader/{position:02}", changed, [own, *others])


def _bodies(rule: Rule, tag: str) -> Iterator[str]:
    """Fields that have one of the rule's values in every position or subfield."""
    for value in _values(rule):
        if tag < "010":
            filled = value * (_CONTROL_LENGTH + 1)
            yield from (filled[start:][:_CONTROL_LENGTH] for start in range(len(value)))
        else:
            yield join_body(value[0] * 2, ((code, value) for code in ascii_lowercase + digits))


def _bodies_of_same_shape(rule: Rule, field: Field) -> Iterator[str]:
    for value in ("", *_values(rule)):
        if field.control_field:
            yield (field.data or "")[:2] + value
        else:
            # The tag that an 880 names is a part of its shape.
            subfields = ((code, old if code == "6" else value) for code, old in field.subfields)
            yield join_body(field.indicator1 + field.indicator2, subfields)


@cache
def _values(rule: Rule) -> list[str]:
    texts = (text for text in texts_in(rule.check) if 0 < len(text) <= _LONGEST_VALUE)
    return ["x", "X 1.", *sorted(filter(str.isprintable, texts))[:_MOST_VALUES]]


@cache
def _tags_named_by(rule: Rule) -> set[str]:
    words = (word for text in texts_in(rule.check) for word in text.split())
    return {tag for word in words if (tag := word.replace("X", "0")).isdigit() and len(tag) == 3}
