"""A field that has mnemonics, read by way of the MARC-8 bytes that they stand for."""

from __future__ import annotations

import re

from marclint.formats.mrk import mnemonics
from marclint.formats.shared import marc8
from marclint.formats.shared.splice import Positions
from marclint.model.raw import DELIMITER

_TOKEN = re.compile(rf"{mnemonics.NAME.pattern}|[\r\n]+|.", re.DOTALL)
_ESCAPE = b"\x1b"
_STAND_IN = "\0"
"""Takes the place, among the bytes, of a character that the file gives as itself."""


class CodedField:
    def __init__(
        self, source: str, start: int, *, is_control: bool, references: bool, is_marc8: bool
    ) -> None:
        """Read `source` from `start`. If the file `is_marc8`, its undecoded bytes are MARC-8."""
        data, literals = bytearray(), []
        self._bytes = Positions(start)
        is_fixed = True
        for token in _TOKEN.finditer(source, start):
            written, name = token[0], token[1]
            meaning: bytes | str | None = written
            if name:
                meaning = mnemonics.after_escape(name) if data.endswith(_ESCAPE) else None
                meaning = meaning or mnemonics.meaning(name)
                if meaning is None:
                    data += written.encode()
                    self._bytes.add_plain(*token.span())
                    continue
            elif written[0] in "\r\n":
                continue
            elif written == "$" and not is_control:
                meaning, is_fixed = DELIMITER, False
            elif written == "\\" and is_fixed:
                meaning = " "
            elif is_marc8 and "\udc80" <= written <= "\udcff":
                meaning = written.encode("ascii", "surrogateescape")
            if isinstance(meaning, str):
                if not meaning.isascii() or meaning == _STAND_IN:
                    literals.append(meaning)
                    meaning = _STAND_IN
                meaning = meaning.encode()
            assert meaning
            data += meaning
            self._bytes.add_unit(*token.span(), len(meaning))
        self._source = source
        self._data = bytes(data)
        self._units = marc8.units(self._data, references=references)
        first, *rest = "".join(unit.text for unit in self._units).split(_STAND_IN)
        self.body = first + "".join(map(str.__add__, literals, rest))

    @property
    def has_escapes(self) -> bool:
        return _ESCAPE in self._data

    def positions(self) -> Positions:
        positions = Positions(self._bytes.origin)
        for unit in self._units:
            positions.add_unit(*self._bytes.span(unit.start, unit.end), len(unit.text))
        return positions

    def edited(self, new: str) -> str:
        """The source with another body, minding which character sets are in force where."""
        pieces, done = [], 0
        for first, last, written in marc8.edits(self._data, self._units, self.body, new):
            start, end = self._bytes.span(first, last)
            text = mnemonics.spell_bytes(written).replace(DELIMITER, "$")
            is_indicator = DELIMITER.encode() not in self._data[:first] + written
            pieces += [self._source[done:start], text.replace(" ", "\\") if is_indicator else text]
            done = end
        return "".join([*pieces, self._source[done:]])
