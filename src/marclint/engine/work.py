"""The unit of work: a batch of one file's chunks, which any process can check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Literal, NamedTuple

from marclint.config.options import Config
from marclint.engine.catalogue import Catalogue, Consultation, Entry, Question
from marclint.engine.fixer import Fixed, State, fix_record
from marclint.engine.linter import Linter, linter_for
from marclint.engine.placing import place_results
from marclint.formats.base import Chunk, ChunkKind, Format
from marclint.model.results import RecordResult
from marclint.model.text import Text

Fixes = Literal["safe", "unsafe"]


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
    outcomes = {}
    consulted = []
    governed: list[str] = []
    number = batch.records_before
    for index, chunk in enumerate(batch.chunks):
        if chunk.kind is ChunkKind.FILLER:
            continue
        if chunk.kind is ChunkKind.RECORD:
            number += 1
        asked, guides, outcome = check_chunk(linter, batch.job, batch.format, chunk, number or 1)
        governed += guides
        if outcome:
            outcomes[index] = outcome
        if asked.entries or asked.questions:
            consulted.append((index, number, asked.entries, asked.questions))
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
    first = linter.check(raw, format.name, number, consultation)
    if not first.hits and not first.failures:
        return consultation, first.guides, None
    fixed = Fixed(State(chunk, raw, first), (), {})
    if job.fixes:
        check = partial(linter.check, format=format.name, number=number, catalogue=consultation)
        fixed = fix_record(format, fixed.state, check, unsafe=job.fixes == "unsafe")
    state, applied, refusals = fixed
    results = place_results(format, state, refusals, replacements=job.replacements)
    original = first.record if applied else None
    result = RecordResult("", number, state.checked.record, results, applied, original)
    outcome = Outcome(result, state.chunk.data if applied else None, state.checked.failures)
    return consultation, first.guides, outcome
