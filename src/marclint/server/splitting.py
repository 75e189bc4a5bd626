"""Cuts a file into chunks again after an edit, without reading it all when one record changed."""

from __future__ import annotations

import pickle
from copy import deepcopy
from io import BytesIO
from typing import NamedTuple

from marclint.formats.marcxml.declaration import Reading
from marclint.formats.shared.base import Chunk, ChunkKind
from marclint.formats.shared.decoding import UTF8, TextFormat, utf8_evidence
from marclint.formats.shared.limits import HEAD_BYTES
from marclint.formats.source import open_source
from marclint.model.errors import NotMarcError
from marclint.model.text import Text


class Split(NamedTuple):
    data: bytes
    format: TextFormat
    chunks: list[Chunk]
    options: tuple[str | None, str | None]
    detected: bytes
    """The format as detection left it, pickled. Splitting teaches it more."""


def split(data: bytes, format: str | None, encoding: str | None, before: Split | None) -> Split:
    """`format` and `encoding` override detection. Raises `NotMarcError`."""
    options = format, encoding
    shortcut = None
    if before and before.options == options and (chunks := _with_one_changed(before, data)):
        shortcut = before._replace(data=data, chunks=chunks)
        if data[:HEAD_BYTES] == before.data[:HEAD_BYTES]:
            return shortcut
    source = open_source(BytesIO(data), input_format=format, encoding=encoding)
    if not isinstance(source.format, TextFormat) or source.compressed:
        raise NotMarcError(Text("the file holds no MARC records in a known format"))
    detected = pickle.dumps(source.format)
    if shortcut and shortcut.detected == detected:
        return shortcut
    return Split(data, source.format, list(source.chunks()), options, detected)


def _with_one_changed(before: Split, data: bytes) -> list[Chunk] | None:
    """The chunks after an edit inside one record; None if the others may have changed too."""
    chunks, index, start = before.chunks, 0, 0
    while index < len(chunks) and data.startswith(chunks[index].data, start):
        start += len(chunks[index].data)
        index += 1
    if index == len(chunks):
        return chunks if start == len(data) else None
    old = chunks[index]
    rest = memoryview(before.data)[start + len(old.data) :]
    if old.kind is not ChunkKind.RECORD or not data.endswith(rest, start):
        return None
    new = old._replace(data=data[start : len(data) - len(rest)])
    changed = [*chunks[:index], new, *chunks[index + 1 :]]
    is_sure = (
        _keeps_encoding(before, old, new)
        and _is_whole(before.format, old)
        and _is_whole(before.format, new)
        and _keeps_edges(before.format, changed, index)
    )
    return changed if is_sure else None


def _keeps_encoding(before: Split, old: Chunk, new: Chunk) -> bool:
    """Whether an edit changes neither the file's detected encoding nor a fault about it."""
    is_disputed = any(isinstance(chunk.note, Reading) for chunk in before.chunks[:2])
    evidence = _, stray = utf8_evidence(new.data)
    is_settled = before.format.codec.name == UTF8 and not is_disputed and not stray
    return is_settled or evidence == utf8_evidence(old.data)


def _is_whole(format: TextFormat, chunk: Chunk) -> bool:
    """Whether a record's markup is sound. Broken markup changes how the rest is read."""
    return all(problem.span for problem in format.parse(chunk).problems)


def _keeps_edges(format: TextFormat, chunks: list[Chunk], index: int) -> bool:
    """Whether the stretch from the record before to the record after is cut in the same places."""

    def nearest_record(places: range, default: int) -> int:
        return next((place for place in places if chunks[place].kind is ChunkKind.RECORD), default)

    first = nearest_record(range(index - 1, -1, -1), 0)
    last = nearest_record(range(index + 1, len(chunks)), len(chunks) - 1)
    expected = [(chunk.data, chunk.kind is ChunkKind.RECORD) for chunk in chunks[first : last + 1]]
    found = deepcopy(format).split(BytesIO(b"".join(data for data, _ in expected)))
    return [(chunk.data, chunk.kind is ChunkKind.RECORD) for chunk in found] == expected
