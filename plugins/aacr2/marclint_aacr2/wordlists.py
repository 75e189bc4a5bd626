"""The plugin's data files, each read when first used."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from marclint.cataloguing.codes import read_lines, read_table
from marclint.cataloguing.text import fold

_DATA = Path(__file__).parent / "data"


@cache
def phrases(name: str) -> frozenset[str]:
    """The folded entries of a word list, whose lines may hold several, separated by commas."""
    lines = read_lines(_DATA / f"{name}.txt")
    return frozenset(fold(entry) for line in lines for entry in line.split(","))


def after_phrase(text: str, name: str) -> str | None:
    """What follows the longest entry of a list that a folded text starts with, if there is one."""
    words = text.split()
    for length in range(min(len(words), 6), 0, -1):
        if " ".join(words[:length]) in phrases(name):
            return " ".join(words[length:])
    return None


@cache
def symbol_words() -> dict[str, dict[str, str]]:
    """By language, the word for each symbol."""
    return {row.pop("language"): row for row in read_table(_DATA / "symbols.tsv")}


@cache
def language_signs() -> dict[str, dict[str, str]]:
    """By language, its commonest words and a pattern for spellings that it does not use."""
    return {row["language"]: row for row in read_table(_DATA / "language-signs.tsv")}


@cache
def catalan_body_names() -> dict[str, str]:
    """The Catalan name of an international body, by each of its other names, folded."""
    return {
        fold(name): row["catalan"]
        for row in read_table(_DATA / "international-bodies.tsv")
        for name in row["others"].split("|")
    }
