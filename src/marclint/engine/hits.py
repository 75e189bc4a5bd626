"""Places a rule's finding in its record, and drops those that another finding covers."""

from __future__ import annotations

from typing import NamedTuple

from marclint.engine.linkage import respect_links
from marclint.engine.patches import Patch, make_patch
from marclint.model.context import Context
from marclint.model.finding import Finding, Level
from marclint.model.places import AtIndicators, AtLeader, AtPositions, AtSubfield, Place
from marclint.model.raw import DELIMITER, LEADER, Problem, RawRecord, Span, is_control
from marclint.model.results import Snapshot
from marclint.model.rules import Rule
from marclint.model.text import Text
from marclint.model.unicode_form import compose


class Hit(NamedTuple):
    rule: Rule
    level: Level
    text: Text
    span: Span | None
    """In the composed text."""
    patch: Patch | None
    problem: Problem | None

    @property
    def field(self) -> int | None:
        return self.span.field if self.span else None

    @property
    def order(self) -> tuple[int, int, str]:
        index, start, _ = self.span or Span(LEADER - 1)
        return index, start or 0, self.rule.code


def make_hit(
    rule: Rule, finding: Finding, index: int | None, ctx: Context, raw: RawRecord, record: Snapshot
) -> Hit:
    if finding.field is not None:
        index = ctx.index_of(finding.field)
    problem = None
    if isinstance(finding.at, Problem):
        problem, span = finding.at, _composed(finding.at.span, raw)
    else:
        span = _span(finding.at, index, record)
    patch = make_patch(finding.fix, ctx, record, index) if finding.fix else None
    level = finding.level or rule.level
    return Hit(rule, level, finding.text, span, patch and respect_links(patch, record), problem)


def _span(at: Place | None, index: int | None, record: Snapshot) -> Span | None:
    if isinstance(at, AtLeader):
        index = None if record.leader is None else LEADER
    if index is None:
        return None
    body = record.field(index).body
    match at:
        case None:
            return Span(index)
        case AtIndicators(which):
            start, end = (which - 1, which) if which else (0, 2)
        case AtLeader(start, last) | AtPositions(start, last):
            end = start + 1 if last is None else last
        case AtSubfield():
            start, end = _subfield_offsets(at, body)
    return Span(index, min(start, len(body)), min(max(start, end), len(body)))


def _subfield_offsets(at: AtSubfield, body: str) -> tuple[int, int]:
    head, *subfields = body.split(DELIMITER)
    start = len(head) + sum(len(subfield) + 1 for subfield in subfields[: at.number])
    end = start + 1 + len(subfields[at.number])
    if at.start is None and at.end is None:
        return start, end
    first, last, _ = slice(at.start, at.end).indices(max(end - start - 2, 0))
    return start + 2 + first, start + 2 + last


def _composed(span: Span | None, raw: RawRecord) -> Span | None:
    if span is None or span.field == LEADER or span.start is None:
        return span
    body = raw.bodies[span.field]
    return Span(span.field, len(compose(body[: span.start])), len(compose(body[: span.end])))


def without_superseded(hits: list[Hit], record: Snapshot) -> list[Hit]:
    covering = [hit for hit in hits if hit.rule.supersedes or hit.rule.supersedes_in_record]
    return [hit for hit in hits if not any(_covers(other, hit, record) for other in covering)]


def _covers(hit: Hit, other: Hit, record: Snapshot) -> bool:
    code = other.rule.code
    if code == hit.rule.code:
        return False
    return code.startswith(hit.rule.supersedes_in_record) or (
        code.startswith(hit.rule.supersedes) and _same_element(hit.span, other.span, record)
    )


def _same_element(one: Span | None, other: Span | None, record: Snapshot) -> bool:
    """The same field; in the leader and control fields, the same positions too."""
    if one is None or other is None:
        return True
    if one.field != other.field:
        return False
    if one.start is None or other.start is None or not is_control(*record.field(one.field)):
        return True
    return one.start < (other.end or 0) and other.start < (one.end or 0)
