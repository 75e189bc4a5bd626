"""Reading the dates of a recull: `1978-1983`, `<1977- >`, `1786-1960, predomina 1916-1958`."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from pymarc import Field

from marclint import Context, fact, regex
from marclint.cataloguing.isbd import strip_mark
from marclint.cataloguing.material import years_in
from marclint.cataloguing.subfields import has, text_of
from marclint.cataloguing.text import term_key
from marclint_recull.words import WORDS

# Catalan archives go back beyond the year 1000. A lower number of three digits is a decade.
_YEAR = r"(?:[12][0-9]{3}|[5-9][0-9]{2})"
_DASHES = str.maketrans("‐‑‒–—−", "------")
_EXACT = regex(
    rf"(?:des de |del? |d['’])?({_YEAR})(?:\s*(-+|/|\bal?\b)\s*({_YEAR}|[0-9]{{1,2}})?)?"
)
_NUMBERS_ALONE = regex(rf"{_YEAR}(?:(?:[\s,;/-]|\bi\b)+{_YEAR})+-?")
_MISTYPED = regex(r"[0-9]{4} ?- ?(?:[0-4][0-9]{2}|[0-9]{5,})|[0-9]{5,}(?: ?- ?[0-9]{4})?")
_DAY = regex(r"(?<![0-9])([0-9]{4})-[01][0-9]-[0-3][0-9](?![0-9])")
_UNKNOWN_DIGITS = regex(r"(?<![0-9])(?:[0-9]{2}--|[0-9]{3}-(?![0-9]{3})|[0-9]{3}0s)")
_CONVERTED_YEAR = regex(r"[0-9]\s+\[")
_WORD = regex(r"[^\W\d_]+")
_EDTF_YEAR = regex(r"\s*([0-9]{3,4})(?![0-9X])")


class Period(NamedTuple):
    """A range of years, each in four digits. A year that the text does not give is empty."""

    first: str = ""
    last: str = ""
    is_open: bool = False
    is_exact: bool = False
    standard: str | None = None
    """The period in the procedure's form, without angles; as written if it is approximate."""

    @property
    def is_single(self) -> bool:
        return bool(self.first) and self.first == self.last and not self.is_open

    @property
    def is_reversed(self) -> bool:
        return bool(self.first and self.last) and self.first > self.last

    @property
    def shown(self) -> str:
        years = [self.first] if self.is_single else [self.first, self.last]
        return "-".join(year.lstrip("0") for year in years)

    def differs_from(self, other: Period) -> bool:
        """Whether a year that both give differs. The end of an open period is not compared."""
        pairs = [(self.first, other.first)]
        if not (self.is_open or other.is_open):
            pairs.append((self.last, other.last))
        return any(one and another and one != another for one, another in pairs)

    def exceeds(self, other: Period) -> bool:
        years = [year for year in (self.first, self.last) if year]
        end = "" if other.is_open else other.last
        return any(year < other.first or (end and year > end) for year in years)


class Statement(NamedTuple):
    """The inclusive and predominant dates in a 264 `$c`."""

    inclusive: Period
    bulk: Period | None
    standard: str | None
    """The whole text in the procedure's form; None if that cannot be worked out."""

    @property
    def is_reversed(self) -> bool:
        return self.inclusive.is_reversed or (self.bulk is not None and self.bulk.is_reversed)


def plain_dashes(text: str) -> str:
    return text.translate(_DASHES)


@lru_cache(maxsize=1024)
def read_statement(value: str) -> Statement:
    text = strip_mark(value)
    words = [word for word in _WORD.finditer(text) if WORDS.mentions(word[0], "bulk")]
    if not words:
        inclusive = read_period(text)
        return Statement(inclusive, None, _with_angles(inclusive))
    before, after = text[: words[0].start()], text[words[0].end() :]
    inclusive = read_period(before.rstrip(" ,;.("))
    bulk = read_period(after.lstrip(" :").removesuffix(")" if "(" in before else ""))
    head = _with_angles(inclusive)
    if not head or not bulk.standard:
        return Statement(inclusive, bulk, None)
    return Statement(inclusive, bulk, f"{head}, predomina {bulk.standard}")


def read_period(text: str) -> Period:
    written = text.strip()
    in_angles = "<" in written or ">" in written
    bare = plain_dashes(written).replace("<", "").replace(">", "").strip()
    if found := _EXACT.fullmatch(bare):
        return _exact_period(found[1], found[2], found[3], in_angles or bare.startswith("des "))
    if _NUMBERS_ALONE.fullmatch(bare):
        years = sorted(years_in(bare)) or [""]
        return Period(years[0], years[-1], in_angles or bare.endswith("-"), is_exact=True)
    if _MISTYPED.fullmatch(bare):
        return Period(is_open=in_angles, is_exact=True)
    return _approximate_period(bare, in_angles)._replace(standard=written)


def _exact_period(first: str, joiner: str | None, last: str | None, is_open: bool) -> Period:
    if last is None:
        if is_open or (joiner or "").startswith("-"):
            return Period(first.zfill(4), "", True, True, f"{first}- ")
        return Period(first.zfill(4), first.zfill(4), False, True, first)
    if len(last) < 3:
        # 1978-83 is a range, but 1901-05 may be a month.
        whole = first[: -len(last)] + last
        if whole <= first or int(last) <= 12:
            return Period(first.zfill(4), "", is_open, True)
        last = whole
    return Period(first.zfill(4), last.zfill(4), is_open, True, f"{first}-{last}")


def _approximate_period(text: str, in_angles: bool) -> Period:
    text = _UNKNOWN_DIGITS.sub("unknown", _DAY.sub(r"\1", text))
    sides = text.split("-")
    is_open = in_angles or (len(sides) > 1 and not sides[-1].strip(" ]"))
    start, end = _certain_years(sides[0]), _certain_years(sides[-1])
    # In "anys 1920-1930" the word that makes the first year vague applies to the second too.
    if years_in(sides[0]) and not start:
        end = []
    return Period(min(start, default=""), max(end, default=""), is_open)


def _certain_years(text: str) -> list[str]:
    if "unknown" in text or WORDS.mentions(text, "vague-year") or _CONVERTED_YEAR.search(text):
        return []
    return years_in(text)


def _with_angles(period: Period) -> str | None:
    if period.standard and period.is_exact and period.is_open:
        return f"<{period.standard}>"
    if period.standard and period.is_open and period.standard.endswith("-"):
        return None if "<" in period.standard else f"<{period.standard} >"
    return period.standard


def is_production(field: Field) -> bool:
    """Whether a 264 is a production statement (second indicator 0) with a date."""
    return field.indicator2 == "0" and has(field, "c")


def production_field(ctx: Context) -> Field | None:
    """The one 264 #0 that dates the whole recull. Those with a `$3` date its parts."""
    fields = [field for field in ctx.fields("264") if is_production(field)]
    if len(fields) > 1:
        fields = [field for field in fields if not has(field, "3")]
    return fields[0] if len(fields) == 1 else None


@fact
def production_dates(ctx: Context) -> Statement | None:
    """The dates of the whole recull, if the record gives them once and they are in order."""
    field = production_field(ctx)
    if field is None or len(field.get_subfields("c")) != 1:
        return None
    statement = read_statement(text_of(field, "c"))
    return None if statement.is_reversed else statement


def coded_bulk(ctx: Context) -> list[tuple[Field, Period]]:
    """Each 046 of bulk dates, with its years."""
    return [
        (field, _coded_period(text_of(field, "c"), text_of(field, "e")))
        for field in ctx.fields("046")
        if term_key(text_of(field, "a")) == "k"
    ]


def _coded_period(start: str, end: str) -> Period:
    start, _, interval_end = start.partition("/")
    first, last = (_EDTF_YEAR.match(date) for date in (start, end or interval_end or start))
    return Period(first[1].zfill(4) if first else "", last[1].zfill(4) if last else "")
