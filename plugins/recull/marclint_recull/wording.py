"""Recognising what free text is about, by the word lists of `data/wording.tsv`."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from pymarc import Field

from marclint.cataloguing.codes import read_table
from marclint.cataloguing.text import fold

DATA = Path(__file__).parent / "data"


def mentions(text: str, topic: str) -> bool:
    return _pattern(topic).search(fold(text)) is not None


def without(text: str, topic: str) -> str:
    """The rest of a text, folded."""
    return _pattern(topic).sub("", fold(text))


def contains_words(text: str, words: str) -> bool:
    """Whether the words stand in the text, whatever their accents, case and punctuation."""
    return bool(fold(words)) and f" {fold(words)} " in f" {fold(text)} "


def text_of(field: Field, codes: str = "") -> str:
    """These subfields as one text; without `codes`, all but the numeric ones and URLs."""
    return " ".join(
        value
        for code, value in field.subfields
        if code and (code in codes if codes else code.isalpha() and code != "u")
    )


def number_of(field: Field, codes: str) -> int | None:
    """The index of the first subfield that has one of these codes and is not empty."""
    for number, (code, value) in enumerate(field.subfields):
        if code and code in codes and value.strip():
            return number
    return None


@cache
def _pattern(topic: str) -> re.Pattern[str]:
    words = _topics()[topic].replace("*", r"\w*")
    return re.compile(rf"\b(?:{words})\b")


@cache
def _topics() -> dict[str, str]:
    return {row["topic"]: row["words"] for row in read_table(DATA / "wording.tsv")}
