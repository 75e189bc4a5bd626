"""Nonfiling indicators."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from unicodedata import combining, name, normalize

from pymarc import Field

from marclint import (
    WARNING,
    AtIndicators,
    Context,
    Finding,
    Fix,
    RuleSet,
    Text,
    regex,
)
from marclint.cataloguing.articles import (
    Languages,
    counts_article,
    is_look_alike,
    language_codes,
    nonfiling_count,
    nonfiling_indicator,
    title_languages,
)
from marclint.marc21.content.bodies import first_value, indexes_of
from marclint.marc21.designators import set_indicator
from marclint.marc21.examples import BOOK
from marclint.marc21.passages import DIRECTION_MARKS

rules = RuleSet(example=BOOK, kinds=("bibliographic", "authority"))

_TRANSCRIBED_TITLES = frozenset({"222", "242", "245", "740"})
_UNIFORM_TITLES = frozenset({"130", "240", "243", "430", "440", "530", "630", "730", "830"})
_TITLES = _TRANSCRIBED_TITLES | _UNIFORM_TITLES | {"880"}
_COUNTS = {str(count): count for count in range(10)}
# Languages whose articles are all listed, so that any other word is known not to be one.
_WELL_KNOWN = frozenset({"cat", "eng", "fre", "ger", "ita", "por", "spa"})
# Articles in Greek, Frisian and others, which an English record is not likely to mean.
_ENGLISH_WORDS = frozenset({"am", "he", "in", "it", "to", "us"})
_JOINED_ARTICLES = ("\u05d4", "\u0627\u0644")  # Hebrew and Arabic
_ALIF_AND_AYN = "ʻʼʾʿ"
_PLAIN_START = regex(r".([0-9])\x1fa([A-Za-z0-9]++)(?: \w|(?<=\w{4})\W)")
_LETTER = regex(rf"[^\W\d_{_ALIF_AND_AYN}]")


@rules.record(
    "MRC202",
    "nonfiling-count",
    level=WARNING,
    source="MARC 21 Bibliographic, Appendix F",
    fix="unsafe",
)
def nonfiling(ctx: Context) -> Iterator[Finding]:
    r"""The nonfiling indicator counts a title's initial article.

    The count takes in the article and the spaces and marks around it; it must not end inside a
    word, nor skip a word that is no article. A 0 is reported before an article of the item's
    language (008/35-37 or 041) in 222, 245 and 740, and of the language in $y in 242. In a uniform
    title 0 is always accepted.

    Names and phrases such as Los Angeles and A priori, and articles that are also common words,
    may have 0. The fix sets the likely count, in titles in the Latin script.

    Fails:
        =245  10$aThe salt roads /$cNell Orwin.
    Passes:
        =245  10$aLos Angeles salt works /$cNell Orwin.
    """
    for tag in sorted(_TITLES & ctx.tag_set):
        for index in indexes_of(ctx, tag):
            plain = _PLAIN_START.match(ctx.bodies[index]) if tag == "245" else None
            if plain and plain[1] == _plain_count(plain[2]):
                continue
            if finding := _check_title(ctx, index, tag):
                yield finding


def _check_title(ctx: Context, index: int, tag: str) -> Finding | None:
    body = ctx.bodies[index]
    if tag == "880":
        tag = first_value(body, "6")[:3]
    which = nonfiling_indicator(tag, ctx.kind)
    if which is None:
        return None
    count = _COUNTS.get(body[which - 1 : which])
    if count is None or not (count or tag in _TRANSCRIBED_TITLES):
        return None
    title = first_value(body, "a")
    languages = language_codes(first_value(body, "y")) if tag == "242" else title_languages(ctx)
    verdict = _judge_count(title, count, languages) if count else _judge_zero(title, languages)
    return _finding(ctx.field_at(index), which, count, *verdict) if verdict else None


@lru_cache(maxsize=4096)
def _plain_count(first_word: str) -> str | None:
    """The count of a title that starts with this word, where the language makes no difference."""
    if first_word in ("The", "A", "An"):
        return str(len(first_word) + 1)
    return None if counts_article(first_word + " x", len(first_word) + 1) else "0"


def _finding(field: Field, which: int, count: int, fault: Text, expected: int | None) -> Finding:
    digit = str(expected)
    is_known = digit in _COUNTS and expected != count
    fix = Fix.unsafe(set_indicator(which - 1, digit)) if is_known else None
    return Finding(fault, field=field, at=AtIndicators(which), fix=fix)


def _judge_zero(title: str, languages: Languages) -> tuple[Text, int] | None:
    # A stray space before the title is MRC301's, and is not counted.
    title = title.lstrip()
    expected = nonfiling_count(title, languages)
    if not expected:
        return None
    fault = Text(
        'the title starts with the article "{article}"; its nonfiling count should be {expected}',
        article=title[:expected].strip(),
        expected=expected,
    )
    return fault, expected


def _judge_count(title: str, count: int, languages: Languages) -> tuple[Text, int | None] | None:
    """The fault, and the likely count if it can be told."""
    letter = _LETTER.search(title)
    if not letter:
        return None
    if any(_ends_between_words(reading, count) for reading in _readings(title)):
        if not _skips_plain_word(title, count, languages):
            return None
        fault = Text(
            'the nonfiling count {found} skips "{word}", not an article here; it should be 0',
            found=count,
            word=title[:count].strip(),
        )
        return fault, 0
    rest = title[count : count + 20]
    if not name(letter[0], "").startswith("LATIN"):
        fault = Text(
            'the nonfiling count {found} files the title under "{rest}"', found=count, rest=rest
        )
        return fault, None
    near = [length for length in _article_lengths(title) if abs(length - count) == 1]
    expected = nonfiling_count(title, languages, doubtful=True) or (near[0] if near else 0)
    fault = Text(
        'the nonfiling count {found} files the title under "{rest}"; it should be {expected}',
        found=count,
        rest=rest,
        expected=expected,
    )
    return fault, expected


def _readings(title: str) -> Iterator[str]:
    """Systems differ in whether they count accents, direction marks and a stray space."""
    for text in (title, title.lstrip(" " + DIRECTION_MARKS)):
        yield text
        yield (decomposed := normalize("NFD", text))
        yield "".join(char for char in decomposed if not combining(char))


def _ends_between_words(title: str, count: int) -> bool:
    if count >= len(title) or title[count].isspace():
        return False
    last = title[count - 1]
    if last.isalnum() or combining(last):
        return last in _ALIF_AND_AYN or title[:count].endswith(_JOINED_ARTICLES)
    return True


def _skips_plain_word(title: str, count: int, languages: Languages) -> bool:
    word = title[:count].strip()
    if not (languages and _WELL_KNOWN.issuperset(languages) and word.isascii() and word.isalpha()):
        return False
    if nonfiling_count(f"{word.capitalize()} x", languages, doubtful=True):
        return False
    if languages == ("eng",) and word.lower() in _ENGLISH_WORDS:
        return True
    # Another language's article is accepted, unless it opens a name such as La Paz.
    return is_look_alike(title) or not _article_lengths(f"{word.capitalize()} x")


def _article_lengths(title: str) -> list[int]:
    """The count that would cover an article of any language, if the title starts with one."""
    return [count for count in range(2, 10) if counts_article(title, count)]
