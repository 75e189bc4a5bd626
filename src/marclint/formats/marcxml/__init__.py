"""MARCXML.

Read: any prefix or namespace, or none (so MarcXchange too); a collection, one record, several
documents one after another, or records inside any wrapper, such as OAI-PMH, SRU or an Alma
response. Comments, CDATA, processing instructions, character references and either quote may
stand anywhere. `#` is a blank in the leader, 006-008 and the indicators. Elements that a library
system adds to a record are left alone. Records that a wrapper holds as escaped text (SRU's
`recordPacking=string`) are not read.

Faults: a record that is not well-formed is unreadable, and the next one is read. A control
character that XML forbids is reported in its field. A fault in the wrapper, or a file that ends
before its closing tags, is reported too.

Encoding: the declared one, unless the first 8 MB contradict it. Then the file is read as UTF-8
or, if its text looks Western, as Windows-1252, and the fix changes the declaration only. Other
bytes are reported as undecodable; `--encoding` names their encoding. MARC-8 is not read.

Fixes: new elements copy the prefix, quotes, attribute order, indentation and line ends of their
neighbours. Comments stay, even those inside a removed field. A character that the encoding lacks
is written as a reference.

Limits: nothing outside the file is ever fetched. A DOCTYPE may define up to 10,000 entities, each
of up to 1,000 characters of plain text; a record that uses any other entity is unreadable.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from marclint.formats import limits
from marclint.formats.assembly import blanked
from marclint.formats.base import Chunk, ChunkKind
from marclint.formats.checks import checked_record, unreadable
from marclint.formats.cutting import Fault, cut_stream
from marclint.formats.decoding import UNDECODED, UTF8, TextCodec
from marclint.formats.marcxml import syntax
from marclint.formats.marcxml.declaration import (
    DECLARATION,
    Reading,
    choose_reading,
    contradiction,
    relabelled,
)
from marclint.formats.marcxml.detection import is_marcxml
from marclint.formats.marcxml.general import read_fields
from marclint.formats.marcxml.layout import XmlLayout
from marclint.formats.marcxml.plain import read_plain
from marclint.formats.marcxml.splitter import FIELD_START, Splitter
from marclint.formats.markup import MarkupFormat, UnreadableError
from marclint.model.raw import ProblemKind, RawRecord, Revision
from marclint.model.text import Text

_RECORD_START = re.compile(r"<(?:[\w.-]++:)?record(?:[\s/>]|\Z)")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")


def detect(head: bytes, encoding: str | None, *, forced: str | None) -> MarcXml | None:
    return MarcXml(encoding) if forced or is_marcxml(head) else None


class MarcXml(MarkupFormat):
    name = "marcxml"

    def __init__(self, encoding: str | None = None) -> None:
        # The declaration has its say, so `split` settles the encoding.
        super().__init__(encoding or UTF8)
        self._named_encoding = encoding
        self._entities: dict[str, str] = {}

    def split(self, stream: IO[bytes]) -> Iterator[Chunk]:
        sample = stream.read(limits.LOOKAHEAD_BYTES)
        found = DECLARATION.match(sample)
        declaration = found[0] if found else b""
        reading = choose_reading(declaration, sample, self._named_encoding)
        self.codec = TextCodec(reading.encoding)
        if contradiction(declaration, reading):
            yield Chunk(declaration, ChunkKind.FAULT, reading)
            sample = sample[len(declaration) :]
        yield from cut_stream(stream, Splitter(self._entities, reading.encoding), sample)

    def parse(self, chunk: Chunk) -> RawRecord:
        if isinstance(chunk.note, Reading):
            problem = contradiction(chunk.data, chunk.note)
            return RawRecord(None, [], [], [problem] if problem else [])
        if isinstance(chunk.note, Fault):
            return chunk.note.record(chunk.data, self.codec)
        text = self.codec.decode(chunk.data)
        plain = read_plain(chunk.data, text)
        if plain is None:
            return self._parse_general(text)
        prefix, leader, tags, bodies = plain
        if "#" in text:
            leader = leader.replace("#", " ")
            bodies = list(map(blanked, tags, bodies))
        layout = XmlLayout(text, prefix, self._entities)
        return checked_record(leader, tags, bodies, layout=layout, encoding=self.codec.name)

    def _parse_general(self, text: str) -> RawRecord:
        if not _RECORD_START.match(text):
            field = re.search(FIELD_START, text)
            reason = Text("found MARC fields with no <record> before them")
            return unreadable(reason, field.span() if field else (0, 0))
        try:
            record = syntax.read_element(text, 0, self._entities)
        except UnreadableError as error:
            return unreadable(error.reason, error.extent)
        assembly = read_fields(text, record, self._entities)
        if assembly.leader is None and not assembly.tags:
            return unreadable(
                Text("the record has no leader and no fields"), (0, record.inner_start)
            )
        layout = XmlLayout(text, record.prefix, self._entities, record, assembly.malformed)
        return assembly.record(layout, self.codec.name)

    def rewrite(self, chunk: Chunk, record: RawRecord, revision: Revision) -> bytes:
        if isinstance(chunk.note, Reading) and ProblemKind.DECLARED_ENCODING in revision.repairs:
            return relabelled(chunk.data, chunk.note.encoding)
        return super().rewrite(chunk, record, revision)

    def encode(self, text: str, original: bytes) -> bytes:
        if self.codec.name == UTF8:
            return self.codec.encode(text)
        # A record in ASCII is no proof that the declared encoding is the file's.
        codec = TextCodec("ascii") if original.isascii() else self.codec

        def written(match: re.Match[str]) -> str:
            as_it_is = UNDECODED.match(match[0]) or codec.can_encode(match[0])
            return match[0] if as_it_is else f"&#x{ord(match[0]):X};"

        return codec.encode(_BEYOND_ASCII.sub(written, text))
