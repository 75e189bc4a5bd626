"""Drops a finding when another rule's finding says the same thing better."""

from __future__ import annotations

from collections.abc import Mapping

from marclint.model.content import RecordContent
from marclint.model.raw import Span, is_control
from marclint.model.results import PlacedFinding
from marclint.model.rules import Rule


def without_superseded(
    findings: list[PlacedFinding], record: RecordContent, rules: Mapping[str, Rule]
) -> list[PlacedFinding]:
    covering = [
        (rule, finding.span)
        for finding in findings
        if (rule := rules[finding.code]).supersedes or rule.supersedes_in_record
    ]
    return [
        finding
        for finding in findings
        if not any(_covers(rule, span, finding, record) for rule, span in covering)
    ]


def _covers(rule: Rule, span: Span | None, other: PlacedFinding, record: RecordContent) -> bool:
    if other.code == rule.code:
        return False
    return other.code.startswith(rule.supersedes_in_record) or (
        other.code.startswith(rule.supersedes) and _same_element(span, other.span, record)
    )


def _same_element(one: Span | None, other: Span | None, record: RecordContent) -> bool:
    """Whether two spans are in one field and, if that is a control field, overlap."""
    if one is None or other is None:
        return True
    if one.field != other.field:
        return False
    if one.start is None or other.start is None or not is_control(*record.field(one.field)):
        return True
    return one.start < (other.end or 0) and other.start < (one.end or 0)
