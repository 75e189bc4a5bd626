"""Whether the full stop at the end of a text belongs to its last word."""

from __future__ import annotations

from enum import IntEnum
from functools import cache
from pathlib import Path

from marclint import regex
from marclint.cataloguing.text import fold
from marclint.cataloguing.wordlists import WordLists

_LISTS = WordLists(Path(__file__).parent / "data" / "abbreviations.txt")
_LONGEST = 16
# An ellipsis, an initial, or inches.
_OWN_STOP = regex(r"(?:\.\.|(?<![\w'’·-])[^\W\d_]|(?<=\.-)[^\W\d_]|\d\s?in)\.$")
_LAST_WORD = regex(r"(?<![\w·])(?:et al|(?:[^\W\d_]|·)+)(?=\.$)")
_NO_VOWEL = regex(r"[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ][b-df-hj-np-tv-xz]+")


class Abbreviated(IntEnum):
    """How likely it is that a last word is abbreviated."""

    NO = 0
    POSSIBLY = 1
    """`Cat.`"""
    PROBABLY = 2
    """`Mass.`, `stereo.`, `cm.`"""
    CERTAINLY = 3
    """`Univ.`, `etc.`, `J. V.`, `...`"""


def abbreviated(text: str) -> Abbreviated:
    """NO also for a text that does not end with a full stop."""
    end = text[-_LONGEST:]
    if _OWN_STOP.search(end):
        return Abbreviated.CERTAINLY
    found = _LAST_WORD.search(end)
    if not found:
        return Abbreviated.NO
    word = found[0]
    if word in _listed():
        return _listed()[word]
    if _NO_VOWEL.fullmatch(word) and not end[: found.start()].endswith(("'", "’")):
        # In lower case it may be a symbol or a code: cm, txt.
        return Abbreviated.CERTAINLY if word.istitle() else Abbreviated.PROBABLY
    is_like_one = fold(word) in _LISTS["possible"] or fold(word) in _LISTS["certain"]
    return Abbreviated.POSSIBLY if is_like_one else Abbreviated.NO


def has_doubtful_stop(text: str) -> bool:
    """Whether the last stop may be either the word's or the field's. Moving it is never safe."""
    return Abbreviated.NO < abbreviated(text.rstrip()) < Abbreviated.CERTAINLY


@cache
def _listed() -> dict[str, Abbreviated]:
    return {
        **dict.fromkeys(_LISTS.written("certain"), Abbreviated.CERTAINLY),
        **dict.fromkeys(_LISTS.written("likely"), Abbreviated.PROBABLY),
    }
