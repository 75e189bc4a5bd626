"""A queue that moves to a temporary file when it grows, so that memory stays flat."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Generic, TypeVar

T = TypeVar("T")
_MOST_IN_MEMORY = 16


class Spool(Generic[T]):
    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._first: list[T] = []
        self._file: IO[bytes] | None = None
        self._stored = 0

    def __bool__(self) -> bool:
        return bool(self._first)

    def append(self, item: T) -> None:
        if len(self._first) < _MOST_IN_MEMORY:
            self._first.append(item)
            return
        import pickle
        from tempfile import TemporaryFile

        if self._file is None:
            self._file = self._stack.enter_context(TemporaryFile())  # noqa: SIM115
        pickle.dump(item, self._file)
        self._stored += 1

    def __iter__(self) -> Iterator[T]:
        yield from self._first
        if self._file:
            import pickle

            self._file.seek(0)
            for _ in range(self._stored):
                yield pickle.load(self._file)
