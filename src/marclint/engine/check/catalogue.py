"""The index through which catalogue rules see other records."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from marclint.model.catalogue import Held, Index

Entry = tuple[str, str, Hashable]
"""The name of an index, a key and a value."""
Question = tuple[str, str, bool]
"""The name of an index, a key, and whether only earlier records count."""

# A key that thousands of records share, such as a dummy 001, must not take quadratic time.
MOST_VALUES_A_KEY = 100


class Catalogue:
    def __init__(self, references: Catalogue | None = None) -> None:
        self._references = references
        # Values and record numbers alternate in one tuple, which is the smallest way to keep them.
        self._indexes: dict[str, dict[str, tuple[Any, ...]]] = {}

    def add(self, entries: Iterable[Entry], number: int) -> None:
        for name, key, value in entries:
            index = self._indexes.setdefault(name, {})
            held = index.get(key, ())
            if len(held) < 2 * MOST_VALUES_A_KEY and value not in held[::2]:
                index[key] = (*held, value, number)

    def answer(self, question: Question, own: Sequence[Entry], number: int) -> list[Held[Any]]:
        name, key, earlier_only = question
        found = self._references.answer(question, own, number) if self._references else []
        held = self._indexes.get(name, {}).get(key, ())
        for place in range(0, len(held), 2):
            value, record = held[place : place + 2]
            in_sight = record < number if earlier_only else record != number
            is_new = in_sight and all(value != known.value for known in found)
            if is_new and (name, key, value) not in own:
                found.append(Held(value, record))
        return found


class Consultation:
    """What one record tells the catalogue, and what its rules ask of it.

    A worker has no catalogue. It notes the questions, and the few records whose questions turn
    out to have answers are checked again where the catalogue is.
    """

    __slots__ = ("_catalogue", "entries", "number", "questions")

    def __init__(self, catalogue: Catalogue | None, number: int) -> None:
        self._catalogue = catalogue
        self.number = number
        self.entries: list[Entry] = []
        self.questions: list[Question] = []

    def __call__(self, index: Index[Any], key: str) -> Sequence[Held[Any]]:
        question = (index.name, key, index.earlier_only)
        self.questions.append(question)
        if self._catalogue is None:
            return ()
        return self._catalogue.answer(question, self.entries, self.number)
