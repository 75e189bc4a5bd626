"""Finds the part of a record at a place in its text, and asks the plugins about it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from marclint.engine.plugins.registry import installed_plugins
from marclint.formats.shared.base import Chunk, Format
from marclint.model.context import Context
from marclint.model.places import AtIndicators, AtLeader, AtPositions, AtSubfield, Place
from marclint.model.raw import DELIMITER, LEADER, RawRecord, Span, is_control
from marclint.model.settings import Settings
from marclint.model.text import Text


class Description(NamedTuple):
    lines: list[Text]
    extent: tuple[int, int]


def describe(format: Format, chunk: Chunk, offset: int, settings: Settings) -> Description | None:
    """`offset` and the extent count characters of the chunk's text."""
    raw = format.parse(chunk)

    def extent_at_offset(span: Span) -> tuple[int, int] | None:
        start, end = format.locate(chunk, raw, span)
        return (start, end) if start <= offset < end else None

    for index in range(0 if raw.leader is None else LEADER, len(raw.tags)):
        if whole := extent_at_offset(Span(index)):
            break
    else:
        return None
    parts = ((at, extent) for at, span in _parts(raw, index) if (extent := extent_at_offset(span)))
    # The narrowest, since an indicator that is not written is located at its whole field.
    at, extent = min([(None, whole), *parts], key=lambda part: part[1][1] - part[1][0])
    ctx = Context(raw, settings, format.name)
    field = None if index == LEADER else ctx.field_at(index)
    lines = installed_plugins().lines("marclint_hover", ctx=ctx, field=field, at=at)
    return Description(lines, extent) if lines else None


def _parts(raw: RawRecord, index: int) -> Iterator[tuple[Place, Span]]:
    body = (raw.leader or "") if index == LEADER else raw.bodies[index]
    if index == LEADER or is_control(raw.tags[index], body):
        place = AtLeader if index == LEADER else AtPositions
        yield from ((place(start), Span(index, start, start + 1)) for start in range(len(body)))
        return
    yield from ((AtIndicators(which), Span(index, which - 1, which)) for which in (1, 2))
    head, *subfields = body.split(DELIMITER)
    start = len(head)
    for number, subfield in enumerate(subfields):
        end = start + 1 + len(subfield)
        yield AtSubfield(number), Span(index, start, end)
        start = end
