"""Tells a display of records from prose and tables, and learns its style."""

from __future__ import annotations

import re

from marclint.formats.display.syntax import BARE_LEADER, LEADER_WORD, Style

_DELIMITERS = ("$", "|", "‡", "ǂ", "$$")

_LEADER = re.compile(
    rf"\s*(?:{LEADER_WORD}\s+[\d#*^_\\-]{{0,5}}[a-z #][a-z].{{12,20}}\s*\Z|{BARE_LEADER})"
)
_FIELD = re.compile(r" {0,6}(?:\d{3}(?:\s|[\d#_ ]{2} ?[$|‡ǂ])|[A-Z][A-Z\d]{2} .{0,4}[$|‡ǂ]|FMT )")
_UNMISTAKABLE = re.compile(
    r"\s*(?:008\s+\d{6}[a-z|#]|245\s[01]\d\s+[^\W\d]|\d{3}\s(?:\d#|#\d|##)\s+\S"
    r"|\d{3}[\d#_\\\s]{2,8}+(?:(?:[^\s$|]|[$|]\d).*)?(?:\$\$?|[|‡ǂ])2?[a-z]"
    r"|[167]00 1[\d ] [^\W\d][^,\d]*+, [^\W\d])"
)
_DOCUMENT = re.compile(r"```|~~~|#{1,6} |\.\. |[=-]{4,}\s*\Z|[\"']{3}")
# MARC::Record's listing: read as a display, its codes would pass for text.
_OTHER_DELIMITER = re.compile(r"\d{3} [\d ]{2} _[a-z\d]")
_DATA_FIELD = re.compile(r"\s*(?!00|010)\d{3}")


def is_display(lines: list[str]) -> bool:
    """Whether the lines are records as a catalogue shows them.

    Nearly every line that is not a continuation must be a field, and one of them surely so.
    """
    fields = others = 0
    continues = False
    for line in lines:
        if not line.strip():
            continues = False
        elif _FIELD.match(line) or _LEADER.match(line):
            fields += 1
            continues = True
        elif not (continues and line[0] in " \t\xa0$|‡ǂ"):
            if _DOCUMENT.match(line) and not line.startswith(("=", "-")):
                return False
            others += 1
    leaders = sum(1 for line in lines if _LEADER.match(line))
    if not leaders and not any(map(_UNMISTAKABLE.match, lines)):
        return False
    if sum(1 for line in lines if _OTHER_DELIMITER.match(line)) * 3 > fields:
        return False
    first = next(line for line in lines if line.strip())
    if _FIELD.match(first) or _LEADER.match(first):
        return others * 2 <= fields
    # A title or a damaged line comes first. Indented fields below prose are a quotation.
    flush = sum(1 for line in lines if _LEADER.match(line) and not line[0].isspace())
    return flush > 0 and others * (4 if flush > 1 else 9) <= fields


def learn_style(lines: list[str], forced: str | None) -> Style:
    # Fixed fields are full of bars, and an LCCN starts and ends with blanks of its own.
    fields = [line for line in lines if _DATA_FIELD.match(line)]
    text = "\n".join(fields or lines)

    def uses(delimiter: str) -> int:
        pattern = rf"(?<!\$){re.escape(delimiter)}2?[a-z]"
        return len(re.findall(pattern, text))

    delimiter = "|" if forced == "sierra" else max(_DELIMITERS, key=uses)
    if not uses(delimiter):
        delimiter = "$" if forced == "line" else "|"
    mark = re.escape(delimiter)
    after = re.findall(rf"{mark}[a-z]([^\n])", text)
    inner = (re.sub(rf"^[^{mark}]{{0,9}}{mark}", "", line) for line in fields)
    before = [found for line in inner for found in re.findall(rf"(.){mark}[a-z]", line)]
    spaces_after = _share_of_spaces(after)
    spaces_before = _share_of_spaces(before) if before else spaces_after
    opening = sum(delimiter in line[:10] for line in fields)
    return Style(
        delimiter,
        implies_a=not delimiter.startswith("$") or opening * 2 < len(fields),
        space_before=spaces_before > 0.2,
        space_after=spaces_after > 0.2,
        tight=re.search(rf"(?m)^\d{{3}}[\d#_\\][\d#_\\ ] ?{mark}", text) is not None,
        in_columns=delimiter == "|" and not any("|a" in line[:14] for line in fields),
        always_spaced=spaces_after > 0.9 and spaces_before > 0.9,
    )


def _share_of_spaces(characters: list[str]) -> float:
    return sum(map(str.isspace, characters)) / max(len(characters), 1)
