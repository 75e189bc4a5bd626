"""The unit of work: a batch of one file's chunks, which any process can check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from marclint.config.options import Config
from marclint.engine.catalogue import Catalogue, Consultation, Entry, Question
from marclint.engine.fixer import Fixed, State, fix_record
from marclint.engine.linter import Checked, Linter, linter_for
from marclint.engine.placing import place_results
from marclint.formats.base import Chunk, ChunkKind, Format
from marclint.model.raw import RawRecord
from marclint.model.results import RecordResult
from marclint.model.text import Text

Fixes = Literal["safe", "unsafe"]
_GROUP_SIZE = 64


class Job(NamedTuple):
    config: Config
    fixes: Fixes | None = None
    """The fixes to apply: `unsafe` includes the safe ones."""
    replacements: bool = False
    """Whether to work out each remaining fix as an edit of the text."""


class Batch(NamedTuple):
    job: Job
    format: Format
    chunks: list[Chunk]
    records_before: int


class Outcome(NamedTuple):
    """Of one chunk. Positions count from its start."""

    result: RecordResult
    fixed: bytes | None
    failures: Sequence[Text]


class BatchOutcome(NamedTuple):
    outcomes: dict[int, Outcome]
    """By the chunk's index, for those with something to tell."""
    consulted: list[tuple[int, int, list[Entry], list[Question]]]
    """A chunk's index and record number, what it tells the catalogue, and what it asked."""
    governed: Counter[str]


def check_batches(batches: list[Batch]) -> list[BatchOutcome]:
    return [check_batch(batch, linter_for(batch.job.config)) for batch in batches]


def check_batch(batch: Batch, linter: Linter) -> BatchOutcome:
    numbered = []
    number = batch.records_before
    for index, chunk in enumerate(batch.chunks):
        number += chunk.kind is ChunkKind.RECORD
        if chunk.kind is not ChunkKind.FILLER:
            numbered.append((index, Consultation(None, number or 1)))
    outcomes = {}
    governed: list[str] = []
    for start in range(0, len(numbered), _GROUP_SIZE):
        indexes, consultations = zip(*numbered[start : start + _GROUP_SIZE], strict=True)
        raws = [batch.format.parse(batch.chunks[index]) for index in indexes]
        group = linter.check(batch.format.name, raws, consultations)
        for index, consultation, raw, checked in zip(
            indexes, consultations, raws, group, strict=True
        ):
            governed += checked.guides
            if checked.hits or checked.failures:
                state = State(batch.chunks[index], raw, checked)
                outcomes[index] = _conclude(linter, batch.job, batch.format, state, consultation)
    consulted = [
        (index, asked.number, asked.entries, asked.questions)
        for index, asked in numbered
        if asked.entries or asked.questions
    ]
    return BatchOutcome(outcomes, consulted, Counter(governed))


def check_chunk(
    linter: Linter,
    job: Job,
    format: Format,
    chunk: Chunk,
    number: int,
    catalogue: Catalogue | None = None,
) -> tuple[Consultation, list[str], Outcome | None]:
    """Returns its dealings with the catalogue, the guides that govern it, and its outcome."""
    consultation = Consultation(catalogue, number)
    raw = format.parse(chunk)
    (checked,) = linter.check(format.name, [raw], [consultation])
    outcome = None
    if checked.hits or checked.failures:
        outcome = _conclude(linter, job, format, State(chunk, raw, checked), consultation)
    return consultation, checked.guides, outcome


def _conclude(
    linter: Linter, job: Job, format: Format, first: State, consultation: Consultation
) -> Outcome:
    """Fixes a checked record, if the job says so, and places what is left."""

    def check_again(raw: RawRecord) -> Checked:
        return linter.check(format.name, [raw], [consultation])[0]

    fixed = Fixed(first, (), {})
    if job.fixes:
        fixed = fix_record(format, first, check_again, unsafe=job.fixes == "unsafe")
    state, applied, refusals = fixed
    results = place_results(format, state, refusals, replacements=job.replacements)
    original = first.checked.record if applied else None
    result = RecordResult("", consultation.number, state.checked.record, results, applied, original)
    return Outcome(result, state.chunk.data if applied else None, state.checked.failures)
