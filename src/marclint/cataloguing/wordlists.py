"""Word lists, compared without regard to accents, case and punctuation."""

from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path

from marclint.cataloguing.codes import read_lines
from marclint.cataloguing.text import fold


class WordLists:
    """The lists of one file, which is read when one is first used.

    A list starts with its name in square brackets. Each line after that holds words or phrases,
    separated by commas. For `mentions` and `without`, a final `*` stands for any ending.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._folded: dict[str, frozenset[str]] = {}
        self._patterns: dict[str, re.Pattern[str]] = {}

    def __getitem__(self, name: str) -> frozenset[str]:
        """The entries of a list, each as `fold` gives it."""
        if name not in self._folded:
            self._folded[name] = frozenset(map(fold, self.written(name)))
        return self._folded[name]

    def written(self, name: str) -> list[str]:
        """The entries of a list, as the file spells them."""
        return self._lists[name]

    def mentions(self, text: str, name: str) -> bool:
        """Whether an entry of the list stands anywhere in the text, as whole words."""
        return self._pattern(name).search(fold(text)) is not None

    def without(self, text: str, name: str) -> str:
        """The text, folded, with the entries of the list taken out."""
        return self._pattern(name).sub("", fold(text))

    def after(self, text: str, name: str) -> str | None:
        """What follows the longest entry that the text starts with, folded; None if none does."""
        words = fold(text).split()
        longest = max(entry.count(" ") for entry in self[name]) + 1
        for length in range(min(len(words), longest), 0, -1):
            if " ".join(words[:length]) in self[name]:
                return " ".join(words[length:])
        return None

    def _pattern(self, name: str) -> re.Pattern[str]:
        if name not in self._patterns:
            choices = (fold(entry) + r"\w*" * entry.endswith("*") for entry in self.written(name))
            self._patterns[name] = re.compile(rf"\b(?:{'|'.join(choices)})\b")
        return self._patterns[name]

    @cached_property
    def _lists(self) -> dict[str, list[str]]:
        lists: dict[str, list[str]] = {}
        entries = None
        for line in map(str.strip, read_lines(self._path)):
            if line.startswith("[") and line.endswith("]"):
                entries = lists.setdefault(line[1:-1], [])
            elif entries is None:
                raise ValueError(f"{self._path} must start with the name of a list, like [name]")
            else:
                entries += filter(None, map(str.strip, line.split(",")))
        return lists
