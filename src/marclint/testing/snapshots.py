"""Snapshots: each message, place and fix of some cases, as text that reads well in a diff."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher, unified_diff
from os import PathLike
from pathlib import Path

from marclint.config.options import Config
from marclint.engine.run.chunks import Job
from marclint.engine.run.in_memory import lint_bytes
from marclint.model.results import PlacedFinding, RecordResult
from marclint.reports.terminal import printable, width_of
from marclint.testing.cases import Case

_UPDATE = "MARCLINT_UPDATE_SNAPSHOTS"
_LONGEST_LINE = 400
_LINE_OR_FIELD = re.compile(r"[^\n\x1d\x1e]*[\x1d\x1e]|[^\n\x1d\x1e]+")


def verify_snapshot(cases: Iterable[Case], path: str | PathLike[str]) -> None:
    """Raises `AssertionError` unless the file holds the findings and fixes of these cases.

    With MARCLINT_UPDATE_SNAPSHOTS=1 in the environment, it writes the file instead.
    """
    file = Path(path)
    now = "\n".join(map(_snapshot, cases))
    if os.environ.get(_UPDATE) == "1":
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(now, "utf-8", newline="\n")
        return
    before = file.read_text("utf-8") if file.exists() else ""
    if now != before:
        changes = unified_diff(before.split("\n"), now.split("\n"), str(file), "now", lineterm="")
        advice = f"If these changes are right, run the tests with {_UPDATE}=1."
        raise AssertionError("\n".join([*changes, advice]))


def _snapshot(case: Case) -> str:
    data, config = case.data, case._config
    lines = [
        line
        for record in lint_bytes(data, Job(config, replacements=True)).records
        for finding in record.findings
        for line in _finding_lines(record, finding)
    ] or ["no findings"]
    lines += _fixed_lines(data, config)
    return f"case {case._title}\n" + "".join(f"  {_shortened(line)}\n" for line in lines)


def _finding_lines(record: RecordResult, finding: PlacedFinding) -> Iterator[str]:
    which = f" in record {record.number}" if record.number > 1 else ""
    yield printable(f"{finding.code} {finding.level}{which}: {finding.text}")
    if finding.span:
        index, start, end = finding.span
        before, fault, after = map(printable, record.content.field(index).split(start, end))
        yield f"  {before}{fault}{after}"
        if start is not None:
            yield f"  {' ' * width_of(before)}{'^' * width_of(fault) or '|'}"
    if fix := finding.fix:
        refusal = f", refused: {fix.refusal}" if fix.refusal else ""
        yield printable(f"  {fix.safety} fix: {fix.description}{refusal}")


def _fixed_lines(data: bytes, config: Config) -> Iterator[str]:
    """What `--fix` does to the file, and what the unsafe fixes change beyond that."""
    safe, unsafe = (lint_bytes(data, Job(config, fixes)).data for fixes in ("safe", "unsafe"))
    for heading, old, new in (("--fix", data, safe), ("--unsafe-fixes, further", safe, unsafe)):
        if new != old:
            yield f"{heading}:"
            yield from _changed_lines(_lines(old), _lines(new))


def _lines(data: bytes) -> list[str]:
    return list(map(printable, _LINE_OR_FIELD.findall(data.decode("utf-8", "backslashreplace"))))


def _changed_lines(old: list[str], new: list[str]) -> Iterator[str]:
    """A new line has its number, so that the order of the fields is pinned too."""
    matcher = SequenceMatcher(None, old, new, autojunk=False)
    for operation, old_start, old_end, start, end in matcher.get_opcodes():
        if operation != "equal":
            yield from (f"  -    {line}" for line in old[old_start:old_end])
            yield from (f"  + {index + 1:<2} {new[index]}" for index in range(start, end))


def _shortened(line: str) -> str:
    """Spaces at the end are made visible, because editors remove them."""
    if len(line) > _LONGEST_LINE:
        return f"{line[:_LONGEST_LINE]}... ({len(line)} characters)"
    text = line.rstrip(" ")
    return text + "␣" * (len(line) - len(text))
