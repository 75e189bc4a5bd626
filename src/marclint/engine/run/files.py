"""Runs over files: reads them in batches, has those checked, and tells the results in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from marclint.engine.check.catalogue import Catalogue
from marclint.engine.check.linter import linter_for
from marclint.engine.run.batches import Batch, BatchOutcome, check_batches
from marclint.engine.run.events import Advanced, Event, Failure, FileEnded, FileStarted
from marclint.engine.run.merging import BatchMerger
from marclint.engine.run.reference_records import read_references
from marclint.engine.run.targets import Opened, Target, opening
from marclint.engine.run.workers import Workers
from marclint.formats.shared.base import Chunk, ChunkKind
from marclint.model.errors import MarclintError, NotMarcError, within
from marclint.model.text import Text

_BATCH_BYTES = 400_000
_MOST_FILES_A_TASK = 200


class _Piece(NamedTuple):
    target: Target
    opened: Opened | None
    batch: Batch | None = None
    """None after a file's last batch."""
    size: int = 0
    stored_size: int = 0
    records: int = 0
    error: MarclintError | OSError | None = None


def run(targets: Iterable[Target], workers: Workers | None = None) -> Generator[Event, None, None]:
    """Check the targets, and yield what happens in order.

    Closing the generator early abandons the file in hand and leaves it as it was.
    """
    pieces = (piece for target in targets for piece in _read(target))
    checked = _check_in_order(pieces, workers or Workers())
    references: dict[str, Catalogue | None] = {}
    for piece, outcome in checked:
        target, config = piece.target, piece.target.job.config
        if piece.opened is None:
            if piece.error and not (target.optional and isinstance(piece.error, NotMarcError)):
                yield Failure(within(target.name, _reason(piece.error)))
            continue
        if config.key not in references:
            references[config.key] = read_references(config)
        yield FileStarted(target)
        rest = _rest_of_file(piece, outcome, checked)
        yield from _merge(target, piece.opened, rest, references[config.key])


_Checked = Iterator[tuple[_Piece, BatchOutcome | None]]


def _rest_of_file(piece: _Piece, outcome: BatchOutcome | None, checked: _Checked) -> _Checked:
    while piece.batch:
        yield piece, outcome
        piece, outcome = next(checked)
    yield piece, None


def _merge(
    target: Target, opened: Opened, pieces: _Checked, references: Catalogue | None
) -> Iterator[Event]:
    failure = None
    try:
        with ExitStack() as stack:
            merger = BatchMerger(target, opened, linter_for(target.job.config), references, stack)
            for piece, outcome in pieces:
                if piece.batch and outcome:
                    yield from merger.take(piece.batch, outcome)
                    yield Advanced(piece.stored_size, piece.records, outcome.governed)
                    continue
                yield from merger.finish()
                if piece.error:
                    raise piece.error
    except (MarclintError, OSError) as error:
        failure = _failure(target, error)
    if failure:
        deque(pieces, maxlen=0)
        yield failure
    warnings = [within(target.name, warning) for warning in opened.source.warnings]
    yield FileEnded(warnings, complete=failure is None)


def _failure(target: Target, error: MarclintError | OSError) -> Failure:
    reason = within(target.name, _reason(error))
    if target.output is target.input:
        reason = Text("{reason}; the file was not fixed", reason=reason)
    elif isinstance(target.output, Path):
        reason = Text("{reason}; {file} was not written", reason=reason, file=str(target.output))
    return Failure(reason)


def _reason(error: MarclintError | OSError) -> Text | OSError:
    return error.text if isinstance(error, MarclintError) else error


def _read(target: Target) -> Iterator[_Piece]:
    opened = failure = None
    try:
        with opening(target) as opened:
            records = stored = 0
            for chunks, size in _in_batches(opened.source.chunks()):
                batch = Batch(target.job, opened.source.format, chunks, records)
                more = [chunk.kind for chunk in chunks].count(ChunkKind.RECORD)
                records += more
                before, stored = stored, stored + size
                with suppress(OSError):
                    stored = opened.stream.tell()
                yield _Piece(target, opened, batch, size, stored - before, more)
    except (MarclintError, OSError) as error:
        failure = error
    yield _Piece(target, opened, error=failure)


def _in_batches(chunks: Iterator[Chunk]) -> Iterator[tuple[list[Chunk], int]]:
    batch: list[Chunk] = []
    size = 0
    try:
        for chunk in chunks:
            batch.append(chunk)
            size += len(chunk.data)
            if size >= _BATCH_BYTES:
                yield batch, size
                batch, size = [], 0
    except (MarclintError, OSError):
        yield batch, size  # What was read before the fault is still checked.
        raise
    if batch:
        yield batch, size


def _in_tasks(pieces: Iterator[_Piece]) -> Iterator[tuple[list[_Piece], int]]:
    """Group the pieces into tasks for the workers, so that small files share one."""
    task: list[_Piece] = []
    size = 0
    for piece in pieces:
        task.append(piece)
        size += piece.size
        if size >= _BATCH_BYTES or len(task) >= 2 * _MOST_FILES_A_TASK:
            yield task, size
            task, size = [], 0
    if task:
        yield task, size


def _check_in_order(pieces: Iterator[_Piece], workers: Workers) -> _Checked:
    under_way: deque[tuple[list[_Piece], Callable[[], list[BatchOutcome]]]] = deque()

    def oldest() -> _Checked:
        task, wait = under_way.popleft()
        outcomes = iter(wait())
        return ((piece, next(outcomes) if piece.batch else None) for piece in task)

    total = 0
    for task, size in _in_tasks(pieces):
        total += size
        batches = [piece.batch for piece in task if piece.batch]
        executor = workers.executor(total)
        if executor:
            under_way.append((task, executor.submit(check_batches, batches).result))
        else:
            under_way.append((task, partial(check_batches, batches)))
        if len(under_way) > (2 * workers.jobs if executor else 0):
            yield from oldest()
    while under_way:
        yield from oldest()
