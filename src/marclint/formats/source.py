"""Open a stream of records: unwrap it, and tell its format and encoding from its content."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import IO, cast

from marclint.formats import limits
from marclint.formats.base import Chunk, ChunkKind, Format
from marclint.formats.containers import (
    GZIP_MAGIC,
    Blocks,
    WideningWriter,
    WideText,
    blocks_of,
    decompressed,
    wide_encoding,
)
from marclint.formats.decoding import (
    BOM,
    HIGH_BYTES,
    MARC8,
    UTF8,
    GuessingFormat,
    count_high,
    is_wide,
    normalize_encoding,
)
from marclint.model.errors import InputError, NotMarcError
from marclint.model.text import Text

__all__ = ["FORMAT_NAMES", "Source", "normalize_encoding", "open_source"]

_MODULES = {
    "iso2709": "iso2709",
    "marcxml": "marcxml",
    "mrk": "mrk",
    "json": "marcjson",
    "aleph": "aleph",
    "sierra": "display",
    "line": "display",
}
FORMAT_NAMES = tuple(_MODULES)

_ENOUGH_EVIDENCE = 64


class Source:
    """An open file of records."""

    def __init__(
        self, format: Format, content: Blocks, *, compressed: bool, wide: WideText | None
    ) -> None:
        self.format = format
        self.compressed = compressed
        # Doubts about the whole file. Complete once the chunks have been read.
        self.warnings: list[Text] = []
        self._content = content
        self._wide = wide

    def chunks(self) -> Iterator[Chunk]:
        """The file's content, unwrapped. It can be read once."""
        if self.format.is_text and self._content.look(len(BOM)) == BOM:
            yield Chunk(self._content.take(len(BOM)), ChunkKind.FILLER)
        yield from self.format.split(io.BufferedReader(self._content))
        if self._wide and self._wide.leftover:
            self.warnings.append(Text("the file ends in the middle of a character"))

    @contextmanager
    def writer(self, out: IO[bytes]) -> Iterator[IO[bytes]]:
        """Takes the bytes of chunks, and writes them to `out` wrapped as the file was."""
        with ExitStack() as stack:
            if self.compressed:
                from gzip import GzipFile

                # No name or time in the header: the same records give the same bytes.
                archive = GzipFile("", "wb", compresslevel=6, fileobj=out, mtime=0)
                out = cast("IO[bytes]", stack.enter_context(archive))
            if self._wide is None:
                yield out
            else:
                yield cast("IO[bytes]", WideningWriter(out, self._wide.encoding))
                out.write(self._wide.leftover)


def open_source(
    stream: IO[bytes], *, input_format: str | None = None, encoding: str | None = None
) -> Source:
    """Raises `NotMarcError` if the stream holds no records, `InputError` if it cannot be read."""
    if input_format is not None and input_format not in _MODULES:
        raise InputError(
            Text(
                "unknown format {name}; expected one of {names}",
                name=input_format,
                names=FORMAT_NAMES,
            )
        )
    encoding = None if encoding is None else normalize_encoding(encoding)
    content = Blocks(blocks_of(stream))
    compressed = content.look(len(GZIP_MAGIC)) == GZIP_MAGIC
    if compressed:
        content = Blocks(decompressed(content))
    wide = None
    if (encoding is None or is_wide(encoding)) and (
        name := wide_encoding(content.look(16), encoding)
    ):
        wide = WideText(name)
        content, encoding = Blocks(wide.narrowed(content)), UTF8
    head = content.look(limits.HEAD_BYTES)
    format = _detect(head.removeprefix(BOM), encoding, input_format)
    source = Source(format, content, compressed=compressed, wide=wide)
    if isinstance(format, GuessingFormat) and format.is_undecided:
        doubt = format.decide(_sample(content))
        source.warnings += [doubt] if doubt else []
    return source


def _detect(head: bytes, encoding: str | None, forced: str | None) -> Format:
    """Ask the likely formats. Their `detect` gets the head without a byte-order mark."""
    if not head.strip() and len(head) < limits.HEAD_BYTES - len(BOM):
        raise NotMarcError(Text("the file is empty"))
    for name in [_MODULES[forced]] if forced else _candidates(head):
        module = import_module(f"marclint.formats.{name}")
        takes_encoding = encoding != MARC8 or name in ("iso2709", "mrk")
        format: Format | None = module.detect(
            head, encoding if takes_encoding else None, forced=forced
        )
        if format is None:
            continue
        if not takes_encoding:
            raise InputError(
                Text("the {format} format cannot be read as MARC-8", format=format.name)
            )
        return format
    raise NotMarcError(Text("the file holds no MARC records in a known format"))


def _candidates(head: bytes) -> Iterator[str]:
    start = head.lstrip()[:1]
    if start == b"<":
        yield "marcxml"
    elif start in (b"{", b"["):
        yield "marcjson"
    if b"\x1e" in head or head[:5].isdigit():
        yield "iso2709"
    if start == b"=" or b"=LDR" in head or b"=000" in head:
        yield "mrk"
    if b"\0" not in head[:512] and start not in (b"<", b"{", b"["):
        if start.isdigit():
            yield "aleph"
        yield "display"


def _sample(content: Blocks) -> bytes:
    """The first blocks that are not ASCII, without the UTF-8 sequences that their edges cut."""
    sample, evidence = b"", 0
    for start in range(0, limits.LOOKAHEAD_BYTES, limits.HEAD_BYTES):
        block = content.look(limits.HEAD_BYTES, start)
        if not block.isascii():
            whole = block.rstrip(HIGH_BYTES) if len(block) == limits.HEAD_BYTES else block
            sample += whole.lstrip(HIGH_BYTES) if start else whole
            evidence += count_high(block)
        if not block or evidence >= _ENOUGH_EVIDENCE:
            break
    return sample
