"""What the leader and 008 of a bibliographic record say of the item."""

from __future__ import annotations

from typing import NamedTuple

from marclint import Context, regex

_BY_RECORD_TYPE = {
    **dict.fromkeys("at", "Books"),
    **dict.fromkeys("cdij", "Music"),
    **dict.fromkeys("ef", "Maps"),
    **dict.fromkeys("gkor", "Visual Materials"),
    "m": "Computer Files",
    "p": "Mixed Materials",
}
_LENGTH_OF_008 = {"bibliographic": 40, "authority": 40, "holdings": 32}
_YEAR = regex(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")


class Dates(NamedTuple):
    """008/06, 07-10 and 11-14, as written."""

    type: str
    first: str
    second: str


def material_type(leader: str) -> str | None:
    """Which definition of 008/18-34 holds, by its name in MARC 21: `"Books"`, `"Music"`..."""
    if leader[6:7] == "a" and leader[7:8] in ("b", "i", "s"):
        return "Continuing Resources"
    return _BY_RECORD_TYPE.get(leader[6:7])


def is_whole_008(data: str, kind: str = "bibliographic") -> bool:
    """Whether an 008 has the length of this `ctx.kind`. If not, no position can be trusted."""
    return len(data) == _LENGTH_OF_008.get(kind)


def whole_008(ctx: Context) -> str:
    """The record's 008, or an empty string if it has none of the right length."""
    data = ctx.control("008")
    return data if is_whole_008(data, ctx.kind) else ""


def form_position(leader: str) -> int:
    """Where the 008 holds the form of item."""
    return 29 if material_type(leader) in ("Maps", "Visual Materials") else 23


def form_of_item(ctx: Context) -> str:
    """The code for the form of item, or an empty string if the 008 is missing or too short."""
    position = form_position(ctx.leader)
    return ctx.control("008")[position : position + 1]


def fixed_dates(ctx: Context) -> Dates | None:
    """The dates of the 008, or None if it is missing or too short."""
    data = ctx.control("008")
    return Dates(data[6], data[7:11], data[11:15]) if len(data) >= 15 else None


def years_in(statement: str) -> list[str]:
    """The whole years from 1000 to 2099 in a date statement, in order: `[1985], c1984`."""
    return _YEAR.findall(statement)


def date_matches(date: str, year: str) -> bool:
    """Whether an 008 date, in which `u` is any digit, can be this year."""
    return len(date) == len(year) and all(d in ("u", y) for d, y in zip(date, year, strict=True))
