"""Text copied from a screen or a guide: Sierra's display, and the line form.

    245 12 A history /|cNaomi Rosenblum.        sierra
    245 12 $aA history /$cNaomi Rosenblum.      line
    245 12 $a A history / $c Naomi Rosenblum.   line, as `yaz-marcdump` writes it

docs/formats.md says what is read and what is inferred. New text copies the record's blanks,
spacing and wrapping. A change that would read back as something else is not made.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from marclint.formats.display.detection import is_display, learn_style
from marclint.formats.display.syntax import (
    BARE_LEADER,
    BLANK_MARKS,
    GAP,
    LEADER_WORD,
    Head,
    Style,
    Syntax,
)
from marclint.formats.display.wrapping import wrapped
from marclint.formats.shared.base import Chunk
from marclint.formats.shared.builder import FIXED_FIELDS
from marclint.formats.shared.decoding import UTF8, WINDOWS_1252, line_end_of, utf8_evidence
from marclint.formats.shared.lines import Layout, LineFormat
from marclint.formats.shared.splice import Positions
from marclint.model.errors import CannotWriteError
from marclint.model.raw import DELIMITER, LEADER, LEADER_TAG, RawRecord, Span, is_control
from marclint.model.text import Text

_LEADER_LINE = re.compile(rf" {{0,6}}(?:{LEADER_WORD}(?:\s|\xc2?\xa0)|{BARE_LEADER})".encode())
_FIELD_LINE = re.compile(rb" {0,6}\d{3}(?:\s|\xc2?\xa0|[\d#_ ]{2} ?[^\w\s])")
_INDENTED_FIELD = rf" {{1,6}}(?:{LEADER_WORD} |00\d |\d{{3}} [\d#_ ]{{2}}[ $|])"
_SUBFIELD_START = re.compile(f"{DELIMITER}(.?)")


def detect(head: bytes, encoding: str | None, *, forced: str | None) -> Display | None:
    valid, stray = utf8_evidence(head[:-3])
    text = head.decode(encoding or (UTF8 if valid >= stray else WINDOWS_1252), "replace")
    lines = re.split(r"\r\n?|\n", text)
    if not forced and not is_display(lines):
        return None
    style = learn_style(lines, forced)
    is_sierra = forced == "sierra" if forced else style.delimiter == "|"
    return Sierra(encoding, style) if is_sierra else LineForm(encoding, style)


class Display(LineFormat):
    continuation = rf"(?!{_INDENTED_FIELD})[{GAP}]++[^\s]|[$|‡ǂ][0-9a-z]"
    usual_blank: str
    """For an indicator, where the record does not show one."""
    usual_gap: str
    """After a control field's tag, where the record does not show it."""

    def __init__(self, encoding: str | None, style: Style) -> None:
        super().__init__(encoding)
        self._style = style
        self._syntax = Syntax(style)

    def is_field_line(self, line: bytes) -> bool:
        return bool(_FIELD_LINE.match(line) or _LEADER_LINE.match(line))

    def starts_record(self, line: bytes, record: list[bytes]) -> bool:
        return _LEADER_LINE.match(line) is not None

    def read_field(self, source: str) -> tuple[str, str] | None:
        return self._syntax.read(source)

    def map_field(self, source: str) -> Positions:
        return self._syntax.positions(source)

    def locate(self, chunk: Chunk, record: RawRecord, span: Span) -> tuple[int, int]:
        start, end = super().locate(chunk, record, span)
        if span.field == LEADER or span.start is None or not self._style.space_before:
            return start, end
        if record.bodies[span.field].startswith(DELIMITER, span.start):
            # The space before a delimiter goes with it in a splice, but is not underlined.
            written = self.text(chunk.data)[start:end]
            start += len(written) - len(written.lstrip())
        return start, end

    def retag(self, source: str, tag: str) -> str:
        start = len(source) - len(source.lstrip(" "))
        return source[:start] + tag + source[start + 3 :]

    def write_text(self, text: str, source: str, record: RawRecord, *, fixed: bool) -> str:
        if not fixed:
            return self._subfields(text)
        head = self._syntax.head(source)
        if head and head.indicators is None:
            return self._control_text(head.tag, text, source[head.end :])
        return text.replace(" ", self._indicator_blank(record))

    def write_field(self, tag: str, body: str, record: RawRecord) -> str:
        if tag == LEADER_TAG or is_control(tag, body):
            spellings = self._control_spellings(tag, body, record)
        else:
            spellings = self._data_spellings(tag, body, record)
        for source in spellings:
            if self.read_field(source) == (tag, body):
                return source
        raise CannotWriteError(Text("a screen's text would read field {tag} otherwise", tag=tag))

    def _control_spellings(self, tag: str, body: str, record: RawRecord) -> Iterator[str]:
        models = [(s, head) for s, head in self._heads(record) if head.indicators is None]
        fixed = "".join(s[h.end :] for s, h in models if h.tag in (LEADER_TAG, *FIXED_FIELDS))
        text = self._control_text(tag, body, fixed)
        for source, head in models:
            if (head.tag == LEADER_TAG) == (tag == LEADER_TAG):
                start = source[: head.end]
                start = start if tag == LEADER_TAG else self.retag(start, tag)
                yield start + text + self._padding(record)
        # Sierra's own blank at the end of a line keeps those of an 007.
        yield from (tag + self.usual_gap + text + end for end in (self._padding(record), "", " "))

    def _data_spellings(self, tag: str, body: str, record: RawRecord) -> Iterator[str]:
        models = [(s, head) for s, head in self._heads(record) if len(head.indicators or ()) == 2]
        first, second = (mark.replace(" ", self._indicator_blank(record)) for mark in body[:2])
        starts = [f"{tag} {first}{second} "]
        for source, head in models[:1]:
            (one, _, _), (two, _, _) = head.indicators or ()
            start = (
                source[:one] + first + source[one + 1 : two] + second + source[two + 1 : head.end]
            )
            starts.insert(0, self.retag(start, tag))
        texts = [self._subfields(body[2:]).removeprefix(" ")]
        writes_a = any(s.startswith(self._style.delimiter + "a", h.end) for s, h in models)
        if self._style.implies_a and not writes_a and body[3:4] == "a":
            texts.insert(0, self._subfields(body[4:]))
        wraps = next((line_end_of(s) for s, _ in models if "\n" in s or "\r" in s), None)
        for start in starts:
            for text in texts:
                source = start + text + self._padding(record)
                if wraps:
                    yield wrapped(source, wraps)
                yield from (source, start + text)

    def _heads(self, record: RawRecord) -> Iterator[tuple[str, Head]]:
        layout: Layout = record.layout
        for source in layout.sources:
            head = self._syntax.head(source)
            if head and not line_end_of(source[: head.end], ""):
                yield source, head

    def _subfields(self, text: str) -> str:
        style = self._style
        start = " " * style.space_before + style.delimiter
        return _SUBFIELD_START.sub(lambda found: start + found[1] + " " * style.space_after, text)

    def _control_text(self, tag: str, text: str, model: str) -> str:
        if tag != LEADER_TAG and tag not in FIXED_FIELDS:
            return text
        return text.replace(" ", next((mark for mark in BLANK_MARKS if mark in model), " "))

    def _indicator_blank(self, record: RawRecord) -> str:
        for source, head in self._heads(record):
            for start, end, meaning in head.indicators or ():
                if meaning == " ":
                    return source[start:end]
        return self.usual_blank

    def _padding(self, record: RawRecord) -> str:
        """The blank that ends every line of Sierra's screen, if this record has kept it."""
        padded = [source.endswith(" ") for source, _ in self._heads(record)]
        return " " if sum(padded) * 2 > len(padded) else ""


class Sierra(Display):
    name = "sierra"
    usual_blank = " "
    usual_gap = "    "


class LineForm(Display):
    name = "line"
    usual_blank = "#"
    usual_gap = " "
