"""Checks a file that is in memory: an editor's buffer, or a test's records."""

from __future__ import annotations

from io import BytesIO
from typing import NamedTuple

from marclint.engine.run import run
from marclint.engine.tally import Tally
from marclint.engine.targets import Target
from marclint.engine.work import Job
from marclint.model.errors import MarclintError
from marclint.model.results import RecordResult


class Linted(NamedTuple):
    records: list[RecordResult]
    data: bytes
    """After the job's fixes."""


def lint_bytes(data: bytes, job: Job, name: str = "records") -> Linted:
    """Raises the first failure, such as a rule's."""
    output = BytesIO()
    tally = Tally()
    events = run([Target(name, BytesIO(data), job, output)])
    records = [record for event in events if (record := tally.take(event))]
    if tally.summary.errors:
        raise MarclintError(tally.summary.errors[0])
    return Linted(records, output.getvalue())
