"""Cuts a stream that need have no line ends into chunks, holding one chunk at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO, NamedTuple, Protocol

from marclint.formats.shared.base import Chunk, ChunkKind
from marclint.formats.shared.checks import unreadable
from marclint.formats.shared.decoding import TextCodec
from marclint.formats.shared.limits import BLOCK_BYTES, MAX_RECORD_BYTES, record_too_large
from marclint.model.raw import RawRecord
from marclint.model.text import Text


class Fault(NamedTuple):
    """What is wrong outside the records, and between which bytes of its chunk."""

    reason: Text
    extent: tuple[int, int]

    def record(self, data: bytes, codec: TextCodec) -> RawRecord:
        start, end = (len(codec.decode(data[:offset])) for offset in self.extent)
        return unreadable(self.reason, (start, end))


class Cut(NamedTuple):
    end: int
    kind: ChunkKind
    fault: Fault | None = None


class Cutter(Protocol):
    def cut(self, data: bytes, start: int, final: bool) -> Cut | None:
        """The chunk that starts here; None, unless `final`, if only more bytes can tell."""

    def finish(self) -> Text | None:
        """What is wrong with the file ending after the last chunk."""


def cut_stream(stream: IO[bytes], cutter: Cutter) -> Iterator[Chunk]:
    data, start, ended = b"", 0, False
    while start < len(data) or not ended:
        final = ended or len(data) - start > MAX_RECORD_BYTES
        cut = cutter.cut(data, start, final) if start < len(data) else None
        if cut is None:
            # Doubling keeps the rescans of a long chunk linear.
            block = stream.read(max(BLOCK_BYTES, len(data) - start))
            data, start, ended = data[start:] + block, 0, not block
        elif cut.end - start > MAX_RECORD_BYTES:
            raise record_too_large()
        else:
            yield Chunk(data[start : cut.end], cut.kind, cut.fault)
            start = cut.end
    if reason := cutter.finish():
        yield Chunk(b"", ChunkKind.FAULT, Fault(reason, (0, 0)))
