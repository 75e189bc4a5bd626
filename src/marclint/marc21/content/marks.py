"""Checking the ISBD marks between subfields against a table, and mending them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from unicodedata import category

from pymarc import Field

from marclint import AtSubfield, Context, Finding, Fix, SetSubfield, Text, regex
from marclint.cataloguing.codes import read_lines
from marclint.cataloguing.isbd import split_mark
from marclint.marc21.content.bodies import DELIMITER
from marclint.marc21.passages import DIRECTION_MARKS
from marclint.marc21.tags import effective_tag

ISBD_FORMS = "ai"
"""The values of Leader/18 that promise ISBD punctuation."""

_SPACED_MARKS = ":;/=+"
# Other scripts' marks, which bring their own spacing.
_OWN_SCRIPT = {"،": ",", "，": ",", "、": ",", "؛": ";", "；": ";", "：": ":", "／": "/", "＝": "="}
_OWN_SCRIPT |= dict.fromkeys("。।۔．?!…", ".")
_CLOSING = f'])"”» \t\r\n\xa0\u3000{DIRECTION_MARKS}'
_MAY_END_TEXT = ".)]\"'”’»?!>-…%"
# Their last character only looks like a mark.
_ENTITY_OR_URL = regex(r"&#?\w+;$|(?:://|www\.)\S*/$")
_LEADING_MARK = regex(r"\s*([:;/=+,]|\.(?= ))\s*(?=\S)")
_LAST_WORD = regex(r"(?<![\w·'’])((?:[^\W\d_]|·)+)\.$")
_NO_VOWEL = regex(r"[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]*")


class Punctuation:
    """The marks that may close the text before a subfield, in some fields and their 880s.

    Each key of `marks` is a subfield's code, or the previous code and the subfield's, which wins.
    Its value holds the marks that are allowed: none if anything is. The first is the usual one,
    unless the code is in `open_choice`. Subfields in `skipped` take no marks, like numeric ones.
    """

    def __init__(
        self, tags: str, marks: Mapping[str, str], *, open_choice: str = "", skipped: str = ""
    ) -> None:
        self._tags = tags.split()
        self._marks = marks
        self._open_choice = open_choice
        self._skipped = "0123456789" + skipped

    @property
    def doubtful(self) -> str:
        """A pattern for each subfield, but the first, that does not plainly have its usual mark."""
        choices = []
        for code, marks in self._marks.items():
            if len(code) == 1:
                varies = any(key[1:] == code and other for key, other in self._marks.items())
                usual = "" if varies else f"(?<!{re.escape(_spaced(marks[0]))}..)"
                choices.append(f"{code}(?<!\x1e....){usual}")
        return f"{DELIMITER}(?:{'|'.join(choices)})"

    def faults(self, field: Field, ctx: Context) -> Iterator[Finding]:
        if ctx.leader[18] not in ISBD_FORMS or effective_tag(field) not in self._tags:
            return
        before: int | None = None
        for index, (code, value) in enumerate(field.subfields):
            if not code.isalnum():
                # After a stray delimiter, there is no telling where the text ends.
                before = None
                continue
            if code in self._skipped or not value.strip():
                continue
            if before is not None:
                allowed = self._marks.get(field.subfields[before].code + code)
                allowed = self._marks.get(code) if allowed is None else allowed
                closings = [text for _, text in field.subfields[before:index]]
                # Some systems put the mark after an identifier that follows the text.
                if allowed and not (
                    any(_closes_with(text, allowed) for text in closings)
                    or self._announces_empty(field, before, index)
                ):
                    yield self._finding(field, before, index, allowed)
            before = index

    def _announces_empty(self, field: Field, before: int, index: int) -> bool:
        """Then the mark is right, and the fault is the empty subfield that MRC012 reports."""
        text = field.subfields[before].value
        return any(
            not value.strip() and _closes_with(text, self._marks.get(code, ""))
            for code, value in field.subfields[before + 1 : index]
        )

    def _finding(self, field: Field, before: int, index: int, allowed: str) -> Finding:
        text = field.subfields[before].value.rstrip()
        code, value = field.subfields[index]
        at = AtSubfield(before, len(text) - 1, len(text))
        body, mark = _split(text)
        if mark == "+" and mark not in allowed and not text.endswith(" +"):
            body, mark = text, ""  # As in C++.
        leading = _LEADING_MARK.match(value)
        if mark and mark in allowed:
            fault = Text(
                'the "{mark}" before ${code} needs a space before it', mark=mark, code=code
            )
            edits = [SetSubfield(before, _space_mark(text, mark))]
            is_safe = not _ENTITY_OR_URL.search(text)
        elif leading and leading[1] in allowed:
            fault = Text(
                'the "{mark}" opens ${code}; it goes at the end of the text before it',
                mark=leading[1],
                code=code,
            )
            at = AtSubfield(index, *leading.span(1))
            edits = [
                SetSubfield(before, body + _spaced(leading[1])),
                SetSubfield(index, value[leading.end() :]),
            ]
            is_safe = not mark
        else:
            choices = allowed if code in self._open_choice else allowed[0]
            fault = _lacks(code, mark, [f'"{_spaced(choice)}"' for choice in choices])
            # After a slash it is more often the subfield's code that is wrong.
            edits = [] if mark == "/" else [SetSubfield(before, body + _spaced(allowed[0]))]
            is_safe = len(choices) == 1 and not (mark or leading) and _ends_as_text(text)
            # Guides differ on whether a stop or comma follows an open date, and how.
            is_safe = is_safe and not (text.endswith("-") and allowed[0] in ".,")
            # What stands in round brackets may qualify the text before it, and need no mark.
            is_safe = is_safe and not value.startswith("(")
        # Another script may have marks and direction codes that are not known here.
        fix = Fix(tuple(edits), is_safe and field.tag != "880") if edits and body else None
        return Finding(fault, at=at, fix=fix)


def _lacks(code: str, mark: str, expected: list[str]) -> Text:
    wanted = Text("one of {marks}", marks=expected) if len(expected) > 1 else expected[0]
    if mark:
        return Text(
            'the text before ${code} ends with "{found}"; ISBD asks for {expected}',
            code=code,
            found=mark,
            expected=wanted,
        )
    return Text(
        "the text before ${code} has no closing mark; ISBD asks for {expected}",
        code=code,
        expected=wanted,
    )


def _spaced(mark: str) -> str:
    return " " + mark if mark in _SPACED_MARKS else mark


def _bare(text: str) -> str:
    """Without closing brackets and quotation marks, inside which a mark may stand."""
    return text.rstrip(_CLOSING)


def _closes_with(text: str, allowed: str) -> bool:
    bare = _bare(text)
    last = bare[-1:]
    if last in _OWN_SCRIPT:
        return _OWN_SCRIPT[last] in allowed
    if not last or last not in allowed:
        return False
    return last not in _SPACED_MARKS or bare[:-1].rstrip(DIRECTION_MARKS)[-1:].isspace()


def _split(text: str) -> tuple[str, str]:
    """The text without its closing mark, and that mark. An abbreviation's stop is text."""
    last = _bare(text)[-1:]
    if last and _OWN_SCRIPT.get(last, last) in _SPACED_MARKS + ",&":
        at = text.rindex(last)
        return text[:at].rstrip() + text[at + 1 :].lstrip(), last
    if text.endswith(".") and not ends_in_abbreviation(text):
        return text[:-1].rstrip(), "."
    return text, ""


def ends_in_abbreviation(text: str) -> bool:
    """Whether the stop that ends a text is known to be an abbreviation's or an initial's."""
    if not split_mark(text)[1]:
        return True
    word = _LAST_WORD.search(text[-16:])
    return bool(word and (word[1] in _abbreviations() or _NO_VOWEL.fullmatch(word[1])))


@cache
def _abbreviations() -> frozenset[str]:
    lines = read_lines(Path(__file__).parent / "data" / "abbreviations.txt")
    return frozenset(" ".join(lines).split())


def _ends_as_text(text: str) -> bool:
    """With a letter, accent, digit or ordinary punctuation: not a sign that may hide a mark."""
    return category(text[-1])[0] in "LMN" or text[-1] in _MAY_END_TEXT


def _space_mark(text: str, mark: str) -> str:
    at = text.rindex(mark)
    return f"{text[:at]} {text[at:]}"


def hint_for(*tables: Punctuation) -> Callable[[str], object]:
    """Lets the engine pass over, and remember, the fields that are plainly right."""
    pattern = regex("|".join(dict.fromkeys(table.doubtful for table in tables)))
    # Naming the method here would compile the pattern at start-up.
    return lambda text: pattern.search(text)
