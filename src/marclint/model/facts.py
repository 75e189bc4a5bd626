"""Decorators that remember what a function has worked out about a record."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from pymarc import Field

from marclint.model.context import Context
from marclint.model.fields import build_field

T = TypeVar("T")
P = ParamSpec("P")
_MOST_REMEMBERED = 1024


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


def fact_of(
    tags: str,
) -> Callable[[Callable[Concatenate[list[Field], P], T]], Callable[Concatenate[Context, P], T]]:
    """Decorate a function of the fields with these tags, so that records alike share its result.

    Call it with a context, and with any further arguments, which must be hashable. It gets
    copies of the fields, so a finding cannot name them.
    """

    def decorate(work_out: Callable[..., T]) -> Callable[..., T]:
        @lru_cache(maxsize=_MOST_REMEMBERED)
        def of_content(content: tuple[tuple[str, str], ...], *args: Any, **named: Any) -> T:
            return work_out([build_field(*field) for field in content], *args, **named)

        @wraps(work_out)
        def remembered(ctx: Context, *args: Any, **named: Any) -> T:
            content = [(ctx.tags[index], ctx.bodies[index]) for index in ctx._indexes(tags)]
            return of_content(tuple(content), *args, **named)

        return remembered

    return decorate
