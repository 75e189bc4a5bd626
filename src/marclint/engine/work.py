"""The unit of work: a batch of one file's chunks, which any process can check."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, groupby, islice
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
    governed: list[str]
    """A guide's name for each record that it governs."""


class _Item(NamedTuple):
    """A chunk to check, and where its outcome goes."""

    batch: Batch
    place: int
    consultation: Consultation
    into: BatchOutcome


def check_batches(batches: list[Batch]) -> list[BatchOutcome]:
    """Records are checked in groups, which may take in several small files."""
    outcomes = [BatchOutcome({}, [], []) for _ in batches]
    items = chain.from_iterable(map(_items, batches, outcomes))
    for _, alike in groupby(
        items, lambda item: (item.batch.job.config.key, item.batch.format.name)
    ):
        while group := list(islice(alike, _GROUP_SIZE)):
            _check_group(group)
    return outcomes


def _items(batch: Batch, into: BatchOutcome) -> Iterator[_Item]:
    number = batch.records_before
    for place, chunk in enumerate(batch.chunks):
        number += chunk.kind is ChunkKind.RECORD
        if chunk.kind is not ChunkKind.FILLER:
            yield _Item(batch, place, Consultation(None, number or 1), into)


def _check_group(group: list[_Item]) -> None:
    linter, format = linter_for(group[0].batch.job.config), group[0].batch.format.name
    raws = [batch.format.parse(batch.chunks[place]) for batch, place, _, _ in group]
    results = linter.check(format, raws, [item.consultation for item in group])
    for (batch, place, asked, into), raw, checked in zip(group, raws, results, strict=True):
        into.governed.extend(checked.guides)
        if checked.hits or checked.failures:
            state = State(batch.chunks[place], raw, checked)
            into.outcomes[place] = _conclude(linter, batch.job, batch.format, state, asked)
        if asked.entries or asked.questions:
            into.consulted.append((place, asked.number, asked.entries, asked.questions))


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
