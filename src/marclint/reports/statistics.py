"""Counts by rule, most frequent first."""

from __future__ import annotations

from collections import Counter

from marclint.model.finding import Level
from marclint.model.results import RecordResult
from marclint.model.summary import Summary
from marclint.model.text import Text
from marclint.reports.base import Report
from marclint.reports.labels import LEVELS
from marclint.reports.terminal import aligned


class StatisticsReport(Report):
    for_terminal = True

    def start(self) -> None:
        self._found: Counter[tuple[str, Level]] = Counter()
        self._fixable: Counter[tuple[str, Level, bool]] = Counter()

    def add(self, record: RecordResult) -> None:
        for finding in record.findings:
            self._found[finding.code, finding.level] += 1
            if fix := finding.fixable:
                self._fixable[finding.code, finding.level, fix.is_safe] += 1

    def finish(self, summary: Summary) -> None:
        if not self._found:
            return
        headings = [
            Text("Findings"),
            Text("Safe fixes"),
            Text("Unsafe fixes"),
            Text("Rule"),
            Text("Level"),
            Text("Summary"),
        ]
        rows = [[self.say(heading) for heading in headings]]
        for (code, level), count in sorted(self._found.items(), key=lambda it: (-it[1], it[0])):
            fixable = (str(self._fixable[code, level, safe] or "-") for safe in (True, False))
            gist = self.options.translate(self.options.rules[code].documentation.summary)
            rows.append([str(count), *fixable, code, self.say(LEVELS[level]), gist])
        self.write(aligned(rows, numbers=3) + "\n")
