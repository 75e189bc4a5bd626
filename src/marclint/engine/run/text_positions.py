"""Finds the lines and columns of findings in a text format, and their fixes as text edits."""

from __future__ import annotations

from marclint.engine.fix.writing import write_patches
from marclint.formats.shared.base import Chunk, Format
from marclint.model.errors import CannotWriteError
from marclint.model.lazy import regex
from marclint.model.patches import Patch, Replacement
from marclint.model.positions import Region, common_ends
from marclint.model.raw import LEADER, RawRecord, Span
from marclint.model.results import CheckedRecord, PlacedFinding
from marclint.model.unicode_form import raw_offset

_FIRST_LINE = regex(r"\S[^\r\n]{0,79}")


def with_positions(
    format: Format, chunk: Chunk, record: CheckedRecord, *, replacements: bool
) -> list[PlacedFinding]:
    """The findings with their lines and columns, counted from the start of the chunk."""
    if not format.is_text:
        return record.findings
    text = format.text(chunk.data)
    findings = []
    for finding in record.findings:
        region = Region.of(text, *_offsets(format, chunk, record.raw, finding, text))
        fix = finding.fix
        if replacements and fix and not fix.refusal:
            fix = _with_replacement(format, chunk, record.raw, fix, text)
        findings.append(finding._replace(region=region, fix=fix))
    return findings


def _offsets(
    format: Format, chunk: Chunk, raw: RawRecord, finding: PlacedFinding, text: str
) -> tuple[int, int]:
    if finding.problem and finding.problem.offsets:
        return finding.problem.offsets
    span = finding.span
    if span is None:
        if not raw.tags:
            first_line = _FIRST_LINE.search(text)
            return first_line.span() if first_line else (0, 0)
        span = Span(0 if raw.leader is None else LEADER)
    elif span.field != LEADER and span.start is not None and span.end is not None:
        body = raw.bodies[span.field]
        span = Span(span.field, raw_offset(body, span.start), raw_offset(body, span.end))
    return format.locate(chunk, raw, span)


def _with_replacement(format: Format, chunk: Chunk, raw: RawRecord, fix: Patch, text: str) -> Patch:
    try:
        fixed, _ = write_patches(format, chunk, raw, [fix])
    except CannotWriteError as error:
        return fix._replace(refusal=error.text)
    return fix._replace(replacement=replacement_between(text, format.text(fixed.data)))


def replacement_between(old: str, new: str) -> Replacement:
    start, kept = common_ends(old, new)
    # No editor can point between the two characters of a CRLF.
    if old[:start].endswith("\r"):
        start -= 1
    if kept < len(old) and old.startswith("\r\n", len(old) - kept - 1):
        kept -= 1
    return Replacement(Region.of(old, start, len(old) - kept), new[start : len(new) - kept])
