"""Sends each field to the rules that asked for it, and remembers where they were silent."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from marclint.model.context import Context
from marclint.model.finding import Finding
from marclint.model.raw import DELIMITER, TERMINATOR
from marclint.model.rules import Rule
from marclint.model.tags import EVERY_TAG, expand_tags

Shape = tuple[str, ...]
"""A field's tag, its indicators, its subfield codes, and the tag that an 880 stands for."""

_subfield_codes = re.compile(DELIMITER + "(.?)", re.DOTALL).findall
_MOST_REMEMBERED = 30_000
_LONGEST_REMEMBERED = 300


class Found(NamedTuple):
    """What a rule yielded or raised, and on which field if it is a field rule."""

    rule: Rule
    field: int | None
    outcome: Finding | Exception


class Dispatcher:
    """The rules for one kind of record under one set of scopes."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.guides = sorted({rule.guide.name for rule in rules if rule.guide})
        self._record_rules = [(r, expand_tags(r.needs)) for r in rules if r.tags is None]
        field_rules = [rule for rule in rules if rule.tags is not None]
        # One look at all of a record's new text rules most of these out.
        self._text_rules = [r for r in field_rules if r.tags == EVERY_TAG and r.hint]
        self._field_rules = [rule for rule in field_rules if rule not in self._text_rules]
        self._by_tag: dict[str, list[Rule]] = {}
        self._by_shape: dict[Shape, tuple[Rule, ...]] = {}
        self._by_field: dict[tuple[str, str], tuple[Rule, ...]] = {}

    def run(self, ctx: Context) -> list[Found]:
        found: list[Found] = []
        unseen = []
        remembered = map(self._by_field.get, zip(ctx.tags, ctx.bodies, strict=True))
        for index, rules in enumerate(remembered):
            if rules is None:
                unseen.append(index)
            elif rules:
                _run_on_field(rules, ctx, index, found)
        if unseen:
            self._run_on_unseen(ctx, unseen, found)
        tags = ctx.tag_set
        for rule, needed in self._record_rules:
            if not needed or not tags.isdisjoint(needed):
                try:
                    for finding in rule.check(ctx):
                        found.append(Found(rule, None, finding))
                except Exception as error:
                    found.append(Found(rule, None, error))
        return found

    def _run_on_unseen(self, ctx: Context, indexes: list[int], found: list[Found]) -> None:
        tags, bodies = ctx.tags, ctx.bodies
        by_shape, by_field = self._by_shape, self._by_field
        if len(by_field) > _MOST_REMEMBERED:
            by_field.clear()
        text = TERMINATOR.join(["", *[bodies[index] for index in indexes], ""])
        alerted = [rule for rule in self._text_rules if rule.hint and rule.hint(text)]
        for index in indexes:
            tag, body = tags[index], bodies[index]
            shape = (tag, body[:2], *_subfield_codes(body))
            if tag == "880":
                shape += ("$6" + body.partition(DELIMITER + "6")[2].lstrip()[:3],)
            rules = by_shape.get(shape)
            if rules is None:
                rules = self._rules_for_shape(shape, ctx, index)
            if alerted:
                rules += tuple(rule for rule in alerted if _has_subfields(rule, shape))
            if rules:
                rules = _run_on_field(rules, ctx, index, found)
            if len(body) < _LONGEST_REMEMBERED:
                by_field[tag, body] = rules

    def _rules_for_shape(self, shape: Shape, ctx: Context, index: int) -> tuple[Rule, ...]:
        tag = shape[0]
        if len(self._by_shape) > _MOST_REMEMBERED:
            self._by_shape.clear()
            self._by_tag.clear()
        candidates = self._by_tag.get(tag)
        if candidates is None:
            candidates = self._by_tag[tag] = [
                rule
                for rule in self._field_rules
                if rule.tags == EVERY_TAG or tag in expand_tags(rule.tags or "")
            ]
        rules = self._by_shape[shape] = tuple(
            rule
            for rule in candidates
            if _has_subfields(rule, shape)
            and (rule.reads != "shape" or rule.hint or _run_on_field([rule], ctx, index, []))
        )
        return rules


def _has_subfields(rule: Rule, shape: Shape) -> bool:
    return not rule.subfields or not set(rule.subfields).isdisjoint(shape[2:])


def _run_on_field(
    rules: Sequence[Rule], ctx: Context, index: int, found: list[Found]
) -> tuple[Rule, ...]:
    """Returns the rules that have to run again when the same field turns up in another record."""
    again: tuple[Rule, ...] = ()
    field = None
    for rule in rules:
        before = len(found)
        try:
            if rule.hint and not rule.hint(f"{TERMINATOR}{ctx.bodies[index]}{TERMINATOR}"):
                continue
            if field is None:
                field = ctx.field_at(index)
            for finding in rule.check(field, ctx):
                found.append(Found(rule, index, finding))
        except Exception as error:
            found.append(Found(rule, index, error))
        if rule.reads == "record" or len(found) > before:
            again += (rule,)
    return again
