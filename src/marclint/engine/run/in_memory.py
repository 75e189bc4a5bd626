"""Checks a file that is in memory: an editor's buffer, or a test's records."""

from __future__ import annotations

from io import BytesIO
from typing import NamedTuple

from marclint.engine.run.chunks import Job
from marclint.engine.run.files import run
from marclint.engine.run.report_filter import ReportFilter
from marclint.engine.run.targets import Target
from marclint.model.errors import MarclintError
from marclint.model.results import RecordResult


class Linted(NamedTuple):
    records: list[RecordResult]
    data: bytes
    """After the job's fixes."""


def lint_bytes(data: bytes, job: Job, name: str = "records") -> Linted:
    """Check, and perhaps fix, a file's bytes. Raises the first failure, such as a rule's."""
    output = BytesIO()
    report_filter = ReportFilter()
    events = run([Target(name, BytesIO(data), job, output)])
    records = [record for event in events if (record := report_filter.take(event))]
    if report_filter.summary.errors:
        raise MarclintError(report_filter.summary.errors[0])
    return Linted(records, output.getvalue())
