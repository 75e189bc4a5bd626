"""The language of a title, which need not be that of the item."""

from __future__ import annotations

import re

from marclint import regex
from marclint.cataloguing.articles import Languages
from marclint.cataloguing.text import normalise
from marclint_aacr2.wordlists import language_signs

_WORD = regex(r"[^\W\d_]+'?")
_LONE_CAPITAL = regex(r"(?<=\W)[A-Z](?![\w'])")


def language_of(title: str, item_languages: Languages) -> str:
    """The item's language, unless the title's small words or spelling show another.

    It is an empty string if they do not show which.
    """
    signs = language_signs()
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
    """One foreign word among many is a name or a loan. Initials show nothing."""
    long_words = [word for word in words if len(word) > 2]
    foreign = [word for word in long_words if spelling and re.search(spelling, word)]
    return bool(foreign) and 2 * len(foreign) >= len(long_words)
