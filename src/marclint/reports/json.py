"""One JSON object, whose shape docs/reports.md gives. Each finding is on a line of its own."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from marclint.model.finding import Level
from marclint.model.results import FixResult, RecordResult, Result
from marclint.model.summary import Summary
from marclint.reports.base import Report

VERSION = 1


class JsonList:
    """Writes the items of an array as they come."""

    def __init__(self, write: Callable[[str], object]) -> None:
        self.count = 0
        self._write = write

    def append(self, item: object) -> None:
        self._write(("," if self.count else "") + "\n" + to_json(item))
        self.count += 1


def to_json(value: object) -> str:
    """ASCII, so that nothing in it acts on a terminal or a CI log."""
    return json.dumps(value).replace("##[", "##\\u005b")


class JsonReport(Report):
    def start(self) -> None:
        self.write(f'{{"version": {VERSION}, "findings": [')
        self._findings = JsonList(self.write)

    def add(self, record: RecordResult) -> None:
        about = {
            "file": record.path,
            "record": record.number,
            "control_number": record.record.control_number or None,
            "sierra_number": record.record.sierra_number or None,
            "title": record.record.title or None,
        }
        for applied in record.applied if self.options.show_fixes else ():
            self._findings.append(about | self._finding(record, applied, fixed=True))
        for result in record.results:
            self._findings.append(about | self._finding(record, result, fixed=False))

    def _finding(self, record: RecordResult, result: Result, *, fixed: bool) -> dict[str, Any]:
        span = result.span
        start, end = result.region if result.region else (None, None)
        return {
            "code": result.code,
            "name": self.options.rules[result.code].name,
            "level": str(result.level),
            "message": self.say(result.text),
            "tag": record.record.tag_at(span) or None,
            "subfield": record.record.subfield_at(span) or None,
            "field": span and str(record.record.field(span.field)),
            "line": start and start.line + 1,
            "column": start and start.column + 1,
            "end_line": end and end.line + 1,
            "end_column": end and end.column + 1,
            "fix": result.fix and self._fix(result.fix),
            "fixed": fixed,
        }

    def _fix(self, fix: FixResult) -> dict[str, Any]:
        return {
            "safe": fix.is_safe,
            "description": self.say(fix.description),
            "changes": [
                {"before": before and str(before), "after": after and str(after)}
                for before, after in fix.changes
            ],
            "refusal": fix.refusal and self.say(fix.refusal),
        }

    def finish(self, summary: Summary) -> None:
        totals = {
            "files": summary.files,
            "records": summary.records,
            "governed": {guide: summary.governed[guide] for guide in sorted(summary.switches)},
            **{f"{level}s": summary.levels[level] for level in reversed(Level)},
            "fixed": summary.fixed,
            "in_baseline": summary.in_baseline,
            "failures": [self.say(error) for error in summary.errors],
        }
        self.write(f'\n], "summary": {to_json(totals)}}}\n')
