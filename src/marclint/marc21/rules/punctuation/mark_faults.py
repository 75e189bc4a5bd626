"""Finds and fixes the faults in the ISBD marks between a field's subfields."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from operator import or_
from string import digits
from unicodedata import category

from pymarc import Field

from marclint import AtSubfield, Context, Finding, Fix, Hint, SetSubfield, Text, regex
from marclint.cataloguing.abbreviations import Abbreviated, abbreviated
from marclint.cataloguing.marks import MARKS_BY_TAG, SPACED_MARKS, Marks, claims_isbd, spaced
from marclint.cataloguing.tags import effective_tag
from marclint.marc21.rules.text.passages import DIRECTION_MARKS

# Other scripts' marks, which bring their own spacing.
_OWN_SCRIPT = {"،": ",", "，": ",", "、": ",", "؛": ";", "；": ";", "：": ":", "／": "/", "＝": "="}
_OWN_SCRIPT |= dict.fromkeys("。।۔．?!…", ".")
_CLOSING = f'])"”» \t\r\n\xa0\u3000{DIRECTION_MARKS}'
_MAY_END_TEXT = ".)]\"'”’»?!>-…%"
# Their last character only looks like a mark.
_ENTITY_OR_URL = regex(r"&#?\w+;$|(?:://|www\.)\S*/$")
_LEADING_MARK = regex(r"\s*([:;/=+,]|\.(?= ))\s*(?=\S)")


def unusual_marks(tags: str) -> Hint:
    """The hint for `mark_faults`: some subfield does not follow its usual mark."""
    hints = {}
    for marks in (MARKS_BY_TAG[tag] for tag in tags.split()):
        for code in (key for key in marks.before if len(key) == 1):
            # Where the mark depends on the subfield before, no one mark is always right.
            varies = any(key[1:] == code and other for key, other in marks.before.items())
            usual = "" if varies else spaced(marks.before[code][0])
            hints[code, usual] = Hint.subfield(code, not_after=usual)
    return reduce(or_, hints.values())


def mark_faults(field: Field, ctx: Context, tags: str) -> Iterator[Finding]:
    """The faults of a field that has one of these tags, or is the 880 of such a field."""
    tag = effective_tag(field)
    if not claims_isbd(ctx) or tag not in tags.split():
        return
    marks = MARKS_BY_TAG[tag]
    before: int | None = None
    for index, (code, value) in enumerate(field.subfields):
        if not code.isalnum():
            # After a stray delimiter, there is no telling where the text ends.
            before = None
            continue
        if code in digits + marks.skipped or not value.strip():
            continue
        if before is not None:
            allowed = marks.allowed(field.subfields[before].code, code)
            closings = [text for _, text in field.subfields[before:index]]
            # Some systems put the mark after an identifier that follows the text.
            if allowed and not (
                any(_closes_with(text, allowed) for text in closings)
                or _introduces_empty_subfield(field, marks, before, index)
            ):
                yield _finding(field, marks, before, index, allowed)
        before = index


def _introduces_empty_subfield(field: Field, marks: Marks, before: int, index: int) -> bool:
    """Whether the mark is right for an empty subfield that follows, which MRC012 reports."""
    text = field.subfields[before].value
    return any(
        not value.strip() and _closes_with(text, marks.before.get(code, ""))
        for code, value in field.subfields[before + 1 : index]
    )


def _finding(field: Field, marks: Marks, before: int, index: int, allowed: str) -> Finding:
    text = field.subfields[before].value.rstrip()
    code, value = field.subfields[index]
    at = AtSubfield(before, len(text) - 1, len(text))
    body, mark = _split(text)
    if mark == "+" and mark not in allowed and not text.endswith(" +"):
        body, mark = text, ""  # As in C++.
    leading = _LEADING_MARK.match(value)
    if mark and mark in allowed:
        fault = Text('the "{mark}" before ${code} needs a space before it', mark=mark, code=code)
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
            SetSubfield(before, body + spaced(leading[1])),
            SetSubfield(index, value[leading.end() :]),
        ]
        is_safe = not mark
    else:
        choices = allowed if code in marks.open_choice else allowed[0]
        fault = _lacks(code, mark, [f'"{spaced(choice)}"' for choice in choices])
        # After a slash it is more often the subfield's code that is wrong.
        edits = [] if mark == "/" else [SetSubfield(before, body + spaced(allowed[0]))]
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


def _bare(text: str) -> str:
    """The text without its closing brackets and quotation marks, as a mark may be inside them."""
    return text.rstrip(_CLOSING)


def _closes_with(text: str, allowed: str) -> bool:
    bare = _bare(text)
    last = bare[-1:]
    if last in _OWN_SCRIPT:
        return _OWN_SCRIPT[last] in allowed
    if not last or last not in allowed:
        return False
    return last not in SPACED_MARKS or bare[:-1].rstrip(DIRECTION_MARKS)[-1:].isspace()


def _split(text: str) -> tuple[str, str]:
    """The text without its closing mark, and that mark. An abbreviation's stop is text."""
    last = _bare(text)[-1:]
    if last and _OWN_SCRIPT.get(last, last) in SPACED_MARKS + ",&":
        at = text.rindex(last)
        return text[:at].rstrip() + text[at + 1 :].lstrip(), last
    if text.endswith(".") and abbreviated(text) < Abbreviated.PROBABLY:
        return text[:-1].rstrip(), "."
    return text, ""


def _ends_as_text(text: str) -> bool:
    """Whether it ends with a letter, digit or ordinary punctuation. Other signs may be a mark."""
    return category(text[-1])[0] in "LMN" or text[-1] in _MAY_END_TEXT


def _space_mark(text: str, mark: str) -> str:
    at = text.rindex(mark)
    return f"{text[:at]} {text[at:]}"
