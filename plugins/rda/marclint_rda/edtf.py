"""The Extended Date/Time Format (Library of Congress, 2019), levels 0 to 2."""

from __future__ import annotations

from functools import lru_cache

from marclint import regex

_TIME = regex(
    r"(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:(?:[0-5][0-9]|60)|24:00:00)"
    r"(?:Z|[+-](?:0[0-9]|1[0-4])(?::[0-5][0-9])?)?"
)
_COMPLETE = regex(r"-?[0-9]{4}-[0-9]{2}-[0-9]{2}")
_LONG_YEAR = regex(
    r"(?:Y-?(?:[1-9][0-9]{4,}|[1-9][0-9]*E[1-9][0-9]*))(?:S[1-9][0-9]*)?|-?[0-9]{4}S[1-9][0-9]*"
)
# A qualifier may stand on either side of each component.
_DATE = regex(
    r"[?~%]?(-?[0-9X]{4})[?~%]?(?:-[?~%]?([0-9X]{2})[?~%]?(?:-[?~%]?([0-9X]{2})[?~%]?)?)?"
)
_OPEN = ".."
_SEASONS = range(21, 42)
_DAYS_IN_MONTH = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


@lru_cache(maxsize=1024)
def is_edtf(text: str) -> bool:
    if text[:1] + text[-1:] in ("[]", "{}"):
        return _is_set(text[1:-1])
    if "/" in text:
        return _is_interval(*text.split("/", 1))
    if "T" in text:
        date, _, time = text.partition("T")
        return bool(_COMPLETE.fullmatch(date) and _is_date(date) and _TIME.fullmatch(time))
    return _is_date(text)


def _is_interval(start: str, end: str) -> bool:
    known = [side for side in (start, end) if side not in ("", _OPEN)]
    return bool(known) and all(map(_is_date, known)) and _is_in_order(start, end)


def _is_set(text: str) -> bool:
    """Dates and ranges; only the first may have no start, and only the last no end."""
    # The specification's first edition had a space after each comma.
    members = text.removeprefix(_OPEN).removesuffix(_OPEN).replace(", ", ",").split(",")
    for member in members:
        start, is_range, end = member.partition(_OPEN)
        if not _is_date(start) or (is_range and not (_is_date(end) and _is_in_order(start, end))):
            return False
    return True


def _is_date(text: str) -> bool:
    found = _DATE.fullmatch(text)
    if not found:
        return bool(_LONG_YEAR.fullmatch(text))
    year, month, day = found.groups()
    if year == "-0000":
        return False
    if not month or (not day and month.isdigit() and int(month) in _SEASONS):
        return True
    return any(
        not day or _readings(day, _days_in(year, number)) for number in _readings(month, last=12)
    )


def _readings(digits: str, last: int) -> list[int]:
    """The numbers from 1 to `last` that two digits can be, where X is any digit."""
    return [
        number
        for number in range(1, last + 1)
        if all(digit in ("X", real) for digit, real in zip(digits, f"{number:02}", strict=True))
    ]


def _days_in(year: str, month: int) -> int:
    if month == 2 and "X" not in year:
        number = int(year)
        is_leap = number % 4 == 0 and (number % 100 != 0 or number % 400 == 0)
        return 29 if is_leap else 28
    return _DAYS_IN_MONTH[month - 1]


def _is_in_order(start: str, end: str) -> bool:
    """False only if the end is surely before the start."""
    first, last = _DATE.fullmatch(start), _DATE.fullmatch(end)
    if not first or not last:
        return True
    for position, (earlier, later) in enumerate(zip(first.groups(), last.groups(), strict=True)):
        if not earlier or not later or "X" in earlier + later:
            return True
        if position == 1 and max(int(earlier), int(later)) in _SEASONS:
            return True
        if earlier != later:
            return int(earlier) < int(later)
    return True
