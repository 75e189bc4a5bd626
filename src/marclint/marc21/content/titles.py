"""Titles and series, and the fields that they depend on."""

from __future__ import annotations

from collections.abc import Iterator
from unicodedata import combining, name, normalize

from pymarc import Field

from marclint import (
    ERROR,
    WARNING,
    AtIndicators,
    AtSubfield,
    Context,
    Finding,
    Fix,
    RuleSet,
    SetIndicators,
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
from marclint.marc21.content.bodies import indexes_of
from marclint.marc21.examples import BOOK

rules = RuleSet(example=BOOK)

_NAMES = frozenset({"100", "110", "111"})
_MAIN_ENTRIES = _NAMES | {"130"}
# OCLC's 896-899 are series entries that a library traces in its own way.
_SERIES_ENTRIES = frozenset({"800", "810", "811", "830", "840", "896", "897", "898", "899"})
_TRANSCRIBED_TITLES = frozenset({"222", "242", "245", "740"})
_COUNTS = {str(count): count for count in range(10)}
# Languages whose articles are all listed, so that any other word is known not to be one.
_WELL_KNOWN = frozenset({"cat", "eng", "fre", "ger", "ita", "por", "spa"})
_ALIF_AND_AYN = "ʻʼʾʿ"
_LETTER = regex(rf"[^\W\d_{_ALIF_AND_AYN}]")


@rules.record(
    "MRC201",
    "title-added-entry",
    needs="245",
    level=WARNING,
    source="MARC 21 Bibliographic, 245",
    fix="safe",
)
def title_added_entry(ctx: Context) -> Iterator[Finding]:
    r"""A title that is the main entry takes first indicator 0.

    First indicator 1 asks for an added entry under the title. With no 100, 110, 111 or 130, the
    title is already the main entry. The fix sets the indicator to 0.

    Fails:
        -100
    Passes:
        -100
        =245  04$aThe salt roads :$ba history.
    """
    if _MAIN_ENTRIES.isdisjoint(ctx.tag_set):
        for index in indexes_of(ctx, "245"):
            if ctx.bodies[index].startswith("1"):
                yield Finding(
                    "the title has first indicator 1, but with no 1XX it takes 0",
                    field=ctx.field_at(index),
                    at=AtIndicators(1),
                    fix=Fix.safe(SetIndicators(first="0")),
                )


@rules.field(
    "MRC202",
    "nonfiling-count",
    tags="130 222 240 242 243 245 430 440 530 630 730 740 830",
    subfields="a",
    kinds=("bibliographic", "authority"),
    level=WARNING,
    source="MARC 21 Bibliographic, Appendix F",
    fix="unsafe",
)
def nonfiling(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The nonfiling indicator counts a title's initial article.

    The count takes in the article and the spaces and marks around it, and must not end inside a
    word. A 0 is reported before an article of the item's language (008/35-37 or 041) in 222, 245
    and 740, and of the language in $y in 242. In a uniform title 0 is always accepted.

    Names and phrases such as Los Angeles and A priori, and articles that are also common words,
    are left to the cataloguer, as are titles in other scripts. The fix sets the likely count.

    Fails:
        =245  10$aThe salt roads /$cNell Orwin.
    Passes:
        =245  10$aLos Angeles salt works /$cNell Orwin.
    """
    which = nonfiling_indicator(field.tag, ctx.kind)
    count = _COUNTS.get(field.indicator1 if which == 1 else field.indicator2)
    if which is None or count is None or not (count or field.tag in _TRANSCRIBED_TITLES):
        return
    title = field.get("a") or ""
    languages = language_codes(field.get("y") or "") if field.tag == "242" else title_languages(ctx)
    if count:
        fault = _count_fault(title, count, languages)
        expected = _likely_count(title, count, languages) if fault else count
    else:
        expected = nonfiling_count(title.lstrip(), languages)
        fault = None
        if expected:
            fault = Text(
                "the title starts with the article “{article}”, so its nonfiling count is "
                "{expected}, not 0",
                article=title.lstrip()[:expected].strip(),
                expected=expected,
            )
    if fault:
        digit = str(expected)
        edit = SetIndicators(first=digit) if which == 1 else SetIndicators(second=digit)
        fix = Fix.unsafe(edit) if digit in _COUNTS and expected != count else None
        yield Finding(fault, at=AtIndicators(which), fix=fix)


def _count_fault(title: str, count: int, languages: Languages) -> Text | None:
    """What is wrong with a count other than 0."""
    # A stray space before the title is MRC301's, whether it was counted or not.
    if counts_article(title, count) or counts_article(title.lstrip(), count):
        return None
    letter = _LETTER.search(title)
    if not letter or not name(letter[0], "").startswith("LATIN"):
        return None
    # An accent on the article may be counted as a character of its own.
    readings = (title, normalize("NFD", title))
    if not any(_ends_between_words(reading, count) for reading in readings):
        return Text(
            "the nonfiling count {found} files the title under “{rest}”; it should be {expected}",
            found=count,
            rest=title[count : count + 20],
            expected=_likely_count(title, count, languages),
        )
    skipped = title[:count].strip()
    if (
        languages
        and _WELL_KNOWN.issuperset(languages)
        and skipped.isascii()
        and skipped.isalpha()
        and not is_look_alike(title)
        and not _article_lengths(title)
    ):
        return Text(
            "the nonfiling count {found} skips “{word}”, which is no article; it should be 0",
            found=count,
            word=skipped,
        )
    return None


def _ends_between_words(title: str, count: int) -> bool:
    if count >= len(title) or title[count].isspace():
        return False
    last = title[count - 1]
    if last.isalnum() or combining(last):
        return last in _ALIF_AND_AYN
    return True


def _article_lengths(title: str) -> list[int]:
    """The count that would cover an article of any language, if the title starts with one."""
    return [count for count in range(2, 10) if counts_article(title, count)]


def _likely_count(title: str, count: int, languages: Languages) -> int:
    near = [length for length in _article_lengths(title) if abs(length - count) == 1]
    return nonfiling_count(title, languages, doubtful=True) or (near[0] if near else 0)


@rules.record(
    "MRC203",
    "uniform-title-without-name",
    needs="240",
    level=ERROR,
    source="MARC 21 Bibliographic, 240",
)
def uniform_title_without_name(ctx: Context) -> Iterator[Finding]:
    r"""A 240 needs a name in 100, 110 or 111.

    The 240 is the title part of a name and title heading. A work that is entered under its title
    has its uniform title in 130.

    Fails:
        -100
        =240  10$aSalt roads.$lEnglish
    Passes:
        =240  10$aSalt roads.$lEnglish
    """
    if _NAMES.isdisjoint(ctx.tag_set):
        yield Finding(
            "there is a 240 but no 100, 110 or 111; a uniform title with no name goes in 130",
            field=ctx.first("240"),
        )


@rules.record(
    "MRC204", "untraced-series", needs="490", level=WARNING, source="MARC 21 Bibliographic, 490"
)
def untraced_series(ctx: Context) -> Iterator[Finding]:
    r"""A series statement with first indicator 1 has its entry in 800-830.

    The 490 only transcribes the series. Without an 800, 810, 811 or 830, the record is not found
    under it: add the entry, or set the indicator to 0.

    Fails:
        =490  1\$aEstuary studies
    Passes:
        =490  1\$aEstuary studies
        =830  \0$aEstuary studies.
    """
    if _SERIES_ENTRIES.isdisjoint(ctx.tag_set):
        for index in indexes_of(ctx, "490"):
            if ctx.bodies[index].startswith("1"):
                yield Finding(
                    "first indicator 1 says that the series is traced, but there is no 800-830",
                    field=ctx.field_at(index),
                    at=AtIndicators(1),
                )


@rules.field(
    "MRC213",
    "title-subfield-order",
    tags="245",
    level=WARNING,
    source="MARC 21 Bibliographic, 245",
    reads="shape",
)
def title_subfield_order(field: Field, ctx: Context) -> Iterator[Finding]:
    r"""The title statement starts with its title.

    Only $6 and other numeric subfields stand before 245 $a. An archival title may start with its
    form, in $k.

    Fails:
        =245  10$cNell Orwin.$aSalt roads
    Passes:
        =245  10$aSalt roads /$cNell Orwin.
    """
    codes = [code for code, _ in field.subfields]
    first = next((code for code in codes if code.isalpha()), "a")
    if first not in "ak" and "a" in codes:
        yield Finding(
            "the title statement starts with ${found}; $a comes first",
            found=first,
            at=AtSubfield(codes.index(first)),
        )
