"""The plugin's word lists."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from marclint.cataloguing.codes import read_table
from marclint.cataloguing.text import fold

DATA = Path(__file__).parent / "data"


@cache
def word_list(name: str) -> frozenset[str]:
    rows = read_table(DATA / "words.tsv")
    return frozenset(word for row in rows if row["list"] == name for word in row["words"].split())


def words_of(*texts: str) -> set[str]:
    """The distinct words, in the form that the lists have."""
    return set(fold(" ".join(texts)).split())
