"""The language of a title, which need not be that of the item."""

from __future__ import annotations

import re
from functools import cache

from marclint import regex
from marclint.cataloguing.articles import Languages
from marclint.cataloguing.codes import read_table
from marclint.cataloguing.text import normalise
from marclint_aacr2.words import DATA

_WORD = regex(r"[^\W\d_]+'?")
_LONE_CAPITAL = regex(r"(?<=\W)[A-Z](?![\w'])")


def language_of(title: str, item_languages: Languages) -> str:
    """The code of the title's language, or an empty string if it is not clear.

    It is the item's language, unless the title's small words or its spelling show another.
    """
    signs = _language_signs()
    # A capital that stands alone inside a title is a letter, as in "Vitamins A & E".
    words = set(_WORD.findall(_LONE_CAPITAL.sub("", normalise(title)).lower()))
    scores = {code: len(words.intersection(row["words"].split())) for code, row in signs.items()}
    most = max(scores.values())
    likeliest = [code for code, score in scores.items() if score == most]
    for code in item_languages:
        if code not in signs:
            return code
        if code in likeliest and (most or not _looks_foreign(words, signs[code]["foreign"])):
            return code
    return likeliest[0] if len(likeliest) == 1 else ""


def _looks_foreign(words: set[str], spelling: str) -> bool:
    """Whether at least half of the longer words have a foreign spelling.

    One foreign word among many is usually a name or a borrowed word.
    """
    long_words = [word for word in words if len(word) > 2]
    foreign = [word for word in long_words if spelling and re.search(spelling, word)]
    return bool(foreign) and 2 * len(foreign) >= len(long_words)


@cache
def _language_signs() -> dict[str, dict[str, str]]:
    """For each language, its commonest words and a pattern for spellings that it does not use."""
    return {row["language"]: row for row in read_table(DATA / "language-signs.tsv")}
