"""How one field of a display is written, and the body that it stands for."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from marclint.formats.display.wrapping import breaks
from marclint.formats.shared.builder import FIXED_FIELDS
from marclint.formats.shared.splice import Positions
from marclint.model.raw import DELIMITER, LEADER_LENGTH, LEADER_TAG, is_control

BLANK_MARKS = "#_\\^"
GAP = " \t\xa0"
LEADER_WORD = r"(?:LEADER|Leader|LDR|000)"
BARE_LEADER = r"\d{5}[a-z][a-z].{3}[2 #][2 #].{8}4[5 #].{2}[ \t]*(?:[\r\n]|\Z)"

_BLANKS = str.maketrans(dict.fromkeys(BLANK_MARKS + "\xa0", " "))
_G = f"[{GAP}]"
_VISIBLE = r"[0-9#_\\^]"
_LEADER = re.compile(
    rf" *(?:{LEADER_WORD}(?={_G})(?:{_G}+(?={_G}{{5}}[a-z]{{2}})|{_G}+)|(?={BARE_LEADER}))"
)
_TAG = re.compile(r" *([0-9]{3}|[A-Z][A-Z0-9]{2}(?= ))(?![^\W\d]|\d{3}|[/:.,])")
_CONTROL_GAP = re.compile(rf"{_G}(?:[#_]{{2}}{_G}|{_G}{{3}}|\t+)?|\Z")
_PRICE = re.compile(r"\d{1,4}[.,]\d\d(?![\d\\]|\.\d)")
_CJK_SCRIPT = re.compile(r"\d{3}-\d\d/\Z")
_LENGTHS = {LEADER_TAG: (LEADER_LENGTH,), "006": (18,), "008": (32, 40)}

Part = tuple[int, int, str]
"""A stretch of a line and the characters that it stands for."""


class Style(NamedTuple):
    """How a file writes its fields."""

    delimiter: str
    implies_a: bool
    space_before: bool = False
    """A space before a delimiter is layout, not text."""
    space_after: bool = False
    """A space after a code is layout, not text."""
    always_spaced: bool = False
    tight: bool = False
    """The indicators follow the tag with no space."""
    in_columns: bool = False
    """No first `a` is ever written, so a short number where the text starts is text."""


class Head(NamedTuple):
    """What comes before a field's data."""

    tag: str
    indicators: tuple[Part, ...] | None
    """None in a control field; fewer than two in a malformed data field."""
    end: int


class Syntax:
    def __init__(self, style: Style) -> None:
        self.style = style
        mark = re.escape(style.delimiter)
        start = rf"{_G}*(?={mark}[0-9A-Za-z])"
        text = rf"(?:{start}|{_G}|\Z)"
        self._delimiter = re.compile(rf"{mark}(?=[0-9A-Za-z])")
        self._indicators = [
            re.compile(pattern)
            for pattern in (
                rf" ([0-9 ])([0-9 ]) (?={_VISIBLE})" if style.in_columns else "(?!)",
                rf"{_G}([^\t])([^\t]){start}",
                rf"\t([^\t])\t([^\t])\t{_G}*",
                rf"{_G}*({_VISIBLE}){_G}?({_VISIBLE}){start}",
                rf"{_G}([0-9#_\\^ \xa0])([0-9a-z#_\\^ \xa0]){text}",
                rf"{_G}([a-z])([0-9#_\\^ \xa0]){text}",
                rf"([^\t])([^\t]){start}" if style.tight else rf"( )( ){start}",
                rf"{_G}+({_VISIBLE}){_G}?({_VISIBLE}){_G}",
                rf"{_G}+({_VISIBLE}){text}",
                rf"{start}|{_G}+|\Z",
            )
        ]

    def head(self, line: str) -> Head | None:
        if leader := _LEADER.match(line):
            return Head(LEADER_TAG, None, leader.end())
        found = _TAG.match(line)
        if not found:
            return None
        tag, after = found[1], found.end()
        if is_control(tag, DELIMITER if self._delimiter.search(line) else ""):
            gap = _CONTROL_GAP.match(line, after)
            # Three capitals and no subfield are far more often a word than a system's field.
            if not gap or not (tag.isdigit() or tag == "FMT"):
                return None
            end = gap.end()
            if tag != "001" and not line.startswith("  ", end):
                end += line.startswith(" ", end)
            return Head(tag, None, end)
        for pattern in self._indicators:
            if match := pattern.match(line, after):
                groups = enumerate(match.groups(), 1)
                parts = tuple((*match.span(n), mark.translate(_BLANKS)) for n, mark in groups)
                return Head(tag, parts, match.end())
        return None

    def read(self, source: str) -> tuple[str, str] | None:
        line = self._unwrapped(source)
        head = self.head(line)
        return head and (head.tag, "".join(text for _, _, text in self._parts(line, head)))

    def positions(self, source: str) -> Positions:
        line = self._unwrapped(source)
        head = self.head(line)
        assert head
        written, done = Positions(), 0
        for start, end, text in breaks(source, self.style.delimiter):
            written.add_plain(done, start)
            written.add_unit(start, end, len(text))
            done = end
        written.add_plain(done, len(source))
        positions = _PaddedPositions(written.span(head.end, head.end)[0])
        previous = ""
        for start, end, text in self._parts(line, head):
            if previous == DELIMITER:
                positions.value_start(end + self._padding(line, end), written)
            if text != DELIMITER and len(text) == end - start:
                positions.starts += written.starts[start:end]
                positions.ends += written.ends[start:end]
            else:
                positions.add_unit(*written.span(start, end), len(text))
            previous = text
        return positions

    def _unwrapped(self, source: str) -> str:
        if "\n" not in source and "\r" not in source:
            return source
        pieces: list[str] = []
        done = 0
        for start, end, text in breaks(source, self.style.delimiter):
            pieces += source[done:start], text
            done = end
        return "".join([*pieces, source[done:]])

    def _parts(self, line: str, head: Head) -> Iterator[Part]:
        if head.indicators is None:
            yield from self._control_parts(line, head)
            return
        yield from head.indicators
        done, end = head.end, max(head.end, len(line.rstrip(GAP)))
        starts = [
            m.start() for m in self._delimiter.finditer(line, done) if self._delimits(m, head)
        ]
        implied = self.style.implies_a or len(head.indicators) < 2
        if implied and starts[:1] != [done] and done < end:
            yield from ((done, done, DELIMITER), (done, done, "a"))
        for start in starts:
            floor = max(done if done > head.end else 0, *(p[1] for p in head.indicators), 4)
            padded = self.style.space_before and start > floor and line[start - 1] in GAP
            yield done, max(done, start - padded), line[done : start - padded]
            code = start + len(self.style.delimiter)
            yield from ((start - padded, code, DELIMITER), (code, code + 1, line[code]))
            done = code + 1 + self._padding(line, code + 1)
        if head.tag == "010" and self.style.always_spaced:
            # An old LCCN ends in a blank, which a program's listing keeps.
            end = len(line)
        yield done, max(done, end), line[done:end]

    def _padding(self, line: str, after_code: int) -> bool:
        return self.style.space_after and line.startswith(tuple(GAP), after_code)

    def _delimits(self, match: re.Match[str], head: Head) -> bool:
        """Whether a mark starts a subfield, and is not the $ of a price or of a script code."""
        line, (start, code) = match.string, match.span()
        if match[0] != "$" or start == head.end:
            return True
        if self.style.always_spaced and line[code + 1 : code + 2].strip():
            return line[start - 1] in GAP and not line[code].isdigit()
        if line[code] == "1" and _CJK_SCRIPT.search(line[max(start - 7, 0) : start]):
            return False
        is_link = line[code] == "8" and "850" < head.tag < "880"
        return is_link or not _PRICE.match(line, code)

    def _control_parts(self, line: str, head: Head) -> Iterator[Part]:
        written = line[head.end :]
        value = written.rstrip(GAP)
        if head.tag == "007":
            value = written.removesuffix(" ") if self.style.implies_a else written
        lengths = _LENGTHS.get(head.tag, ())
        # A screen pads a line with a blank, and an editor trims the blanks that end one.
        length = next((n for n in lengths if len(value) <= n <= len(written) <= n + 2), len(value))
        if lengths and len(value) <= lengths[-1] < len(written):
            length = lengths[-1]
        value = written[:length]
        is_fixed = head.tag == LEADER_TAG or head.tag in FIXED_FIELDS
        yield head.end, head.end + length, value.translate(_BLANKS) if is_fixed else value
        if value == written and _looks_trimmed(head.tag, value):
            yield len(line), len(line), " " * (lengths[-1] - length)


def _looks_trimmed(tag: str, value: str) -> bool:
    if any(mark in value for mark in BLANK_MARKS) or value.endswith(" "):
        return False
    if tag == "006":
        return 0 < len(value) < 18
    return tag == "008" and len(value) == 38 and value[35:].isalpha()


class _PaddedPositions(Positions):
    """Text that is put at the start of a value goes after the space that follows the code."""

    __slots__ = ("_value_starts",)

    def __init__(self, origin: int) -> None:
        super().__init__(origin)
        self._value_starts: dict[int, int] = {}

    def value_start(self, place: int, written: Positions) -> None:
        """The next character is a code, whose value starts at this place of the line."""
        self._value_starts[len(self.starts) + 1] = written.span(place, place)[0]

    def span(self, start: int, end: int) -> tuple[int, int]:
        if start == end and start in self._value_starts:
            return self._value_starts[start], self._value_starts[start]
        return super().span(start, end)
