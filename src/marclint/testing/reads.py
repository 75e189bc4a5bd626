"""Tests what a field rule promises with `reads`, by changing all that it says it does not read.

A false promise shows only in a file where two records have the same field, which few cases have.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any
from warnings import warn

from pymarc import Field

from marclint.config.options import Config
from marclint.engine.check.linter import linter_for
from marclint.model.context import Context, Tags
from marclint.model.rules import Rule
from marclint.model.tags import EVERY_TAG, expand_tags
from marclint.testing.samples import records_in
from marclint.testing.variations import Variations

_ALWAYS_ALLOWED = ("kind", "settings", "format", "has_read_record", "asked_for")
_TAKE_TAGS = ("has", "fields", "first", "value", "values", "control", "repeats", "_indexes")
_proved: set[tuple[Rule, object]] = set()


class _WatchedContext(Context):
    """Notes whether a rule asks it anything about the record, and for which tags."""

    has_read_record = False
    asked_for: list[Tags]

    def __getattribute__(self, name: str) -> Any:
        member = super().__getattribute__(name)
        if name not in _ALWAYS_ALLOWED:
            self.has_read_record = True
        return _noting(member, self.asked_for) if name in _TAKE_TAGS else member


def _noting(method: Callable[..., Any], asked_for: list[Tags]) -> Callable[..., Any]:
    def noted(*args: Any, **named: Any) -> Any:
        asked_for.extend(args[:1])
        return method(*args, **named)

    return noted


def false_reads(data: bytes, config: Config) -> Iterator[str]:
    linter = linter_for(config)
    for raw in records_in(data):
        ctx = _WatchedContext(raw, linter.settings, "mrk")
        ctx.asked_for = []
        for rule in linter.dispatcher_for(ctx, []).rules:
            if rule.tags is None or rule.reads == "record":
                continue
            for index, tag in enumerate(raw.tags):
                is_its_own = rule.tags == EVERY_TAG or tag in expand_tags(rule.tags)
                if is_its_own and (part := _part_that_decides(rule, ctx, index)):
                    yield f"{_promise(rule)}, but what it finds in {tag} depends on {part}"
                    break


def _promise(rule: Rule) -> str:
    return f'{rule.code} declares reads="{rule.reads}"'


def _part_that_decides(rule: Rule, ctx: _WatchedContext, index: int) -> str:
    """A part outside the promise whose change turns the rule's verdict; else an empty string."""
    field, body = ctx.field_at(index), ctx.bodies[index]
    key = (rule, (ctx.kind, field.tag, body))
    if key in _proved or (rule.subfields and not field.get_subfields(*rule.subfields)):
        return ""
    ctx.has_read_record, ctx.asked_for = False, []
    verdict = _finds_something(rule, field, ctx)
    has_read_record = ctx.has_read_record
    shape = (rule, (ctx.kind, field.tag, body[:2], *(code for code, _ in field.subfields), verdict))
    # The engine does not go by the shape when a rule has a hint.
    goes_by_shape = rule.reads == "shape" and not rule.hint and shape not in _proved
    variations = Variations(rule, ctx, index, [*ctx.asked_for])
    for part, other, place in chain(
        variations.of_record() if has_read_record else (),
        variations.of_text() if goes_by_shape else (),
    ):
        turns = {verdict, _finds_something(rule, other.field_at(place), other)} == {True, False}
        if turns and other.kind == ctx.kind and (not rule.scope or rule.scope.material(other)):
            return part
    if has_read_record and verdict is False:
        # No change that was tried mattered, but another might.
        warn(f"{_promise(rule)}, but it reads the record before it finds nothing", stacklevel=1)
    _proved.update([shape] if has_read_record else [shape, key])
    return ""


def _finds_something(rule: Rule, field: Field, ctx: Context) -> bool | None:
    """Whether the rule reports the field; None if it raises, which proves nothing here."""
    try:
        return bool(list(rule.check(field, ctx)))
    except Exception:
        return None
