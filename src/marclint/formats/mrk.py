"""MARCMaker, the text that MarcEdit saves as .mrk."""

from __future__ import annotations

import re

from marclint.formats.lines import LEADER_TAG, LineFormat
from marclint.formats.splice import Positions
from marclint.model.raw import DELIMITER, RawRecord

_FIRST_LINE = re.compile(rb"\s*=(?:LDR|\d{3})  ")
_LEADER_LINES = (b"=LDR", b"=000")
_SPECIAL = re.compile(r"\{dollar\}|\r\n?|\n")


def detect(head: bytes, encoding: str | None, *, forced: str | None) -> MarcMaker | None:
    return MarcMaker(encoding) if forced or _FIRST_LINE.match(head) else None


class MarcMaker(LineFormat):
    name = "mrk"
    continuation = r"[ \t]*[^=\s]"

    def is_field_line(self, line: bytes) -> bool:
        return line.startswith(b"=")

    def starts_record(self, line: bytes, record: list[bytes]) -> bool:
        return line.startswith(_LEADER_LINES)

    def read_field(self, source: str) -> tuple[str, str] | None:
        if source[:1] != "=" or source[4:6] != "  ":
            return None
        tag, data = source[1:4].replace("000", LEADER_TAG), source[6:]
        head, mark, rest = data.replace("\r", "").replace("\n", "").partition("$")
        body = head.replace("\\", " ") + (mark + rest).replace("$", DELIMITER)
        return tag, body.replace("{dollar}", "$")

    def map_field(self, source: str) -> Positions:
        positions, done = Positions(6), 6
        for found in _SPECIAL.finditer(source, done):
            positions.add_plain(done, found.start())
            positions.add_unit(*found.span(), int(found[0] == "{dollar}"))
            done = found.end()
        positions.add_plain(done, len(source))
        return positions

    def retag(self, source: str, tag: str) -> str:
        return f"={tag}{source[4:]}"

    def write_field(self, tag: str, body: str, record: RawRecord) -> str:
        head, mark, rest = body.partition(DELIMITER)
        fixed = self.write_text(head, "", record, fixed=True)
        return f"={tag}  {fixed}{self.write_text(mark + rest, '', record, fixed=False)}"

    def write_text(self, text: str, source: str, record: RawRecord, *, fixed: bool) -> str:
        text = text.replace("$", "{dollar}").replace(DELIMITER, "$")
        return text.replace(" ", "\\") if fixed else text
