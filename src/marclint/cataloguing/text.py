"""Comparing and showing the text of records. From strictest to loosest:

`normalise` evens out typography, `term_key` also case and closing punctuation, and `fold` also
accents and all punctuation.
"""

from __future__ import annotations

import unicodedata
from functools import lru_cache

from marclint import regex

_APOSTROPHES = str.maketrans("’‘ʼ´`", "'''''")
_GEMINATE_L = regex(r"(?<=[^\W\d][lL])[.•∙⋅‧・](?=[lL][^\W\d])")
_DOTTED_L = regex(r"([Ŀŀ])·?")
_WORD = regex(r"[^\W_]+")
_ROMAN_LETTERS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
# Letters that Unicode does not decompose.
_PLAIN_LETTERS = str.maketrans(
    dict(zip("øØłŁđĐðÐıŀĿ", "oOlLdDdDilL", strict=True))
    | {"æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ß": "ss", "þ": "th", "Þ": "TH"}
)


def normalise(text: str) -> str:
    """In NFC, with straight apostrophes, single spaces, and `l·l` for `l.l`, `l•l` and `ŀl`."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_APOSTROPHES)
        text = _DOTTED_L.sub(lambda found: "l·" if found[1] == "ŀ" else "L·", text)
    return " ".join(_GEMINATE_L.sub("·", text).split())


@lru_cache(maxsize=4096)
def term_key(text: str) -> str:
    """What two spellings of one term share. Accents count; case and a closing mark do not."""
    return normalise(text).rstrip(" .,:;/=+").casefold()


def unaccented(text: str) -> str:
    """`Cançó` as `Canco` and `Œuvre` as `OEuvre`. Case and punctuation are kept."""
    if text.isascii():
        return text
    decomposed = unicodedata.normalize("NFD", text.translate(_PLAIN_LETTERS))
    return "".join(char for char in decomposed if not unicodedata.combining(char))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The words alone, unaccented and in lower case: `L'Àlbum, 2` is `l album 2`."""
    plain = unaccented(normalise(text)).replace("·", "").casefold()
    return " ".join(_WORD.findall(plain))


def words_in(*texts: str) -> set[str]:
    """The distinct words of some texts, folded."""
    return set(fold(" ".join(texts)).split())


def contains_words(text: str, words: str) -> bool:
    """Whether the words stand together in the text, whatever their accents, case and marks."""
    return bool(fold(words)) and f" {fold(words)} " in f" {fold(text)} "


def capitalise(text: str) -> str:
    """Give the first word a capital, after any opening marks. `iPod` and `3r` stay as they are."""
    found = _WORD.search(text)
    if not found or not found[0].islower():
        return text
    start = found.start()
    return text[:start] + text[start].title() + text[start + 1 :]


def show_blanks(value: str | tuple[str, ...] | None) -> str:
    """Indicators or coded positions for a message, with `#` for each blank."""
    return "".join(value or "").replace(" ", "#")


def roman_value(numeral: str) -> int:
    """The value of a roman numeral in capitals."""
    values = [_ROMAN_LETTERS[letter] for letter in numeral]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return sum(-value if value < following else value for value, following in pairs)
