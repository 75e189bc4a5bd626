"""Series statements and their added entries."""

from __future__ import annotations

from marclint import regex
from marclint.cataloguing.isbd import Subfields, insert_subfield, replace_text
from marclint.cataloguing.text import roman_value

_FIGURES = regex(r"[1-9][0-9]{0,8}")
_ROMAN = regex(r"(?<![^\s.])[IVXL]+(?=\W*$)")


def statement_from_440(subfields: Subfields) -> list[tuple[str, str]]:
    """A 440's subfields as a 490 has them, without those that only an added entry takes.

    A 490 has no `$n` or `$p`: they join the title, or start another `$a` after a number.
    """
    statement: list[tuple[str, str]] = []
    for code, value in subfields:
        if code in ("n", "p") and statement and statement[-1][0] == "a":
            statement[-1] = ("a", f"{statement[-1][1].rstrip()} {value.lstrip()}")
        elif code not in ("w", "0", "9"):
            statement.append(("a" if code in ("n", "p") else code, value))
    return statement


def without_responsibility(title: str) -> str:
    """A transcribed series title as an added entry has it. Its closing mark is kept."""
    proper, slash, _ = title.partition(" / ")
    return replace_text(title, proper) if slash else title


def with_number(subfields: Subfields, number: str) -> list[tuple[str, str]]:
    """An entry's subfields with a `$v` after the title."""
    text = [n for n, (code, _) in enumerate(subfields) if code.isalpha() and code != "w"]
    end = text[-1] + 1 if text else 0
    # A semicolon that already waits for the number does not move after it.
    head = [(code, value) for code, value in subfields[:end]]
    if head:
        head[-1] = (head[-1][0], head[-1][1].rstrip("; "))
    return insert_subfield([*head, *subfields[end:]], end, "v", number, after=" ;")


def numbers_in(numbering: str) -> list[int]:
    """The numbers in a `$v`, in figures or else as a closing roman numeral: `vol. IV`."""
    figures = [int(found) for found in _FIGURES.findall(numbering)]
    return figures or [roman_value(found) for found in _ROMAN.findall(numbering)]


def has_number_in_title(entry: Subfields, numbering: str) -> bool:
    """Whether an entry gives this numbering outside `$v`: in `$n`, or after a semicolon."""
    rest = " ".join(value if code == "n" else value.partition(";")[2] for code, value in entry)
    stated = set(numbers_in(numbering))
    return bool(stated) and stated <= set(numbers_in(rest))
