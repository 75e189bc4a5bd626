"""Sends each field to the rules that asked for it, and remembers where they were silent.

Records come in groups, and each rule goes through the whole group before the next one starts.
That keeps its code in the processor's caches, which saves about a third of the time.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from marclint.engine.check.places import place_finding
from marclint.model.context import Context
from marclint.model.hints import TextTest, as_function
from marclint.model.raw import DELIMITER, TERMINATOR
from marclint.model.results import CheckedRecord
from marclint.model.rules import Rule
from marclint.model.tags import EVERY_TAG, expand_tags
from marclint.model.text import Text

_subfield_codes = re.compile(DELIMITER + "(.?)", re.DOTALL).findall
_MOST_REMEMBERED = 30_000
_LONGEST_REMEMBERED = 300


_Records = dict[Context, CheckedRecord]
_Calls = defaultdict[Rule, list[tuple[Context, int]]]
_Shape = tuple[str, ...]
"""A field's tag, its indicators, its subfield codes, and the tag that an 880 stands for."""
_Memory = dict[tuple[str, str], tuple[Rule, ...]]
"""For a tag and body, the rules that have to run when the field turns up again."""


class Dispatcher:
    """The rules for one kind of record under one set of scopes."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self.rules = rules
        self.guides = sorted({rule.guide.name for rule in rules if rule.guide})
        self._record_rules = [rule for rule in rules if rule.tags is None or rule.also]
        field_rules = [rule for rule in rules if rule.tags is not None]
        # One look at all of a record's new text rules most of these out.
        self._text_rules = [r for r in field_rules if r.tags == EVERY_TAG and r.hint]
        self._field_rules = [rule for rule in field_rules if rule not in self._text_rules]
        self._by_tag: dict[str, list[Rule]] = {}
        self._by_shape: dict[_Shape, tuple[Rule, ...]] = {}
        self._memory: _Memory = {}

    def run(self, records: _Records) -> None:
        """Adds to each record its findings, and the failures of rules."""
        calls: _Calls = defaultdict(list)
        learnt: _Memory = {}
        unseen = [(ctx, self._call_on_known_fields(ctx, calls)) for ctx in records]
        for ctx, indexes in unseen:
            self._call_by_shape(ctx, indexes, calls, learnt)
        self._call_text_rules(unseen, calls)
        for rule, fields in calls.items():
            _run_field_rule(rule, fields, records, learnt)
        if len(self._memory) > _MOST_REMEMBERED:
            self._memory.clear()
        self._memory.update(learnt)
        for rule in self._record_rules:
            _run_record_rule(rule, records)

    def _call_on_known_fields(self, ctx: Context, calls: _Calls) -> list[int]:
        """Plans the calls for fields seen before, and returns the indexes of the new ones."""
        unseen = []
        for index, rules in enumerate(
            map(self._memory.get, zip(ctx.tags, ctx.bodies, strict=True))
        ):
            if rules is None:
                unseen.append(index)
            elif rules:
                for rule in rules:
                    calls[rule].append((ctx, index))
        return unseen

    def _call_by_shape(
        self, ctx: Context, indexes: list[int], calls: _Calls, learnt: _Memory
    ) -> None:
        tags, bodies, by_shape = ctx.tags, ctx.bodies, self._by_shape
        for index in indexes:
            tag, body = tags[index], bodies[index]
            shape = (tag, body[:2], *_subfield_codes(body))
            if tag == "880":
                shape += ("$6" + body.partition(DELIMITER + "6")[2].lstrip()[:3],)
            rules = by_shape.get(shape)
            if rules is None:
                rules = self._rules_for_shape(shape, ctx, index)
            for rule in rules:
                calls[rule].append((ctx, index))
            if len(body) < _LONGEST_REMEMBERED:
                learnt[tag, body] = ()

    def _call_text_rules(self, unseen: list[tuple[Context, list[int]]], calls: _Calls) -> None:
        texts = [
            TERMINATOR.join(["", *map(ctx.bodies.__getitem__, indexes), ""])
            for ctx, indexes in unseen
        ]
        for rule in self._text_rules:
            hint = _hint_of(rule)
            for (ctx, indexes), text in zip(unseen, texts, strict=True):
                try:
                    alerted = hint and hint(text)
                except Exception:
                    alerted = True  # It is reported when it raises again, on its field.
                if alerted:
                    calls[rule] += (
                        (ctx, i) for i in indexes if _has_subfields(rule, ctx.bodies[i])
                    )

    def _rules_for_shape(self, shape: _Shape, ctx: Context, index: int) -> tuple[Rule, ...]:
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
            if _has_subfields(rule, ctx.bodies[index]) and not _is_silent_on_shape(rule, ctx, index)
        )
        return rules


def _hint_of(rule: Rule) -> TextTest | None:
    """The rule's hint as a function. If its pattern is wrong, the function raises."""
    if not (hint := rule.hint):
        return None
    try:
        return as_function(hint)
    except re.error:
        return lambda text: as_function(hint)


def _has_subfields(rule: Rule, body: str) -> bool:
    return not rule.subfields or any(DELIMITER + code in body for code in rule.subfields)


def _is_silent_on_shape(rule: Rule, ctx: Context, index: int) -> bool:
    if rule.reads != "shape" or rule.hint:
        return False
    try:
        return not list(rule.check(ctx.field_at(index), ctx))
    except Exception:
        return False  # It is reported when it raises again, on its field.


def _run_field_rule(
    rule: Rule, fields: list[tuple[Context, int]], records: _Records, learnt: _Memory
) -> None:
    check, hint, reads_record = rule.check, _hint_of(rule), rule.reads == "record"
    for ctx, index in fields:
        must_run_again = reads_record
        try:
            if hint and not hint(f"{TERMINATOR}{ctx.bodies[index]}{TERMINATOR}"):
                continue
            for finding in check(ctx.field_at(index), ctx):
                record = records[ctx]
                record.findings.append(place_finding(finding, rule, index, ctx, record))
                must_run_again = True
        except Exception as error:
            records[ctx].failures.append(_failure(rule, error))
            must_run_again = True
        if must_run_again:
            field = ctx.tags[index], ctx.bodies[index]
            if field in learnt and rule not in learnt[field]:
                learnt[field] += (rule,)


def _run_record_rule(rule: Rule, records: _Records) -> None:
    check = rule.also or rule.check
    contexts: Iterable[Context] = records
    if rule.needs:
        lacks = expand_tags(rule.needs).isdisjoint
        contexts = [ctx for ctx in records if not lacks(ctx.tag_set)]
    for ctx in contexts:
        try:
            for finding in check(ctx):
                record = records[ctx]
                record.findings.append(place_finding(finding, rule, None, ctx, record))
        except Exception as error:
            records[ctx].failures.append(_failure(rule, error))


def _failure(rule: Rule, error: Exception) -> Text:
    return Text("the rule {code} failed: {cause}", code=rule.code, cause=repr(error))
