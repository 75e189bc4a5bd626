"""How catalogue rules see other records: through small keys, never the records themselves."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from marclint.model.kinds import RecordKind

if TYPE_CHECKING:
    from marclint.model.context import Context

V = TypeVar("V", bound=Hashable)


class Index(Generic[V]):
    """What each record of these kinds tells the others: (key, value) pairs.

    `entries` runs on every such record, so it should return early. Values are kept in memory for
    the whole file and sent between processes: use numbers, strings and tuples of them.

    With `earlier_only`, a record sees only those before it, so that its findings need not wait
    for the end of the file.
    """

    def __init__(
        self,
        name: str,
        entries: Callable[[Context], Iterable[tuple[str, V]]],
        *,
        kinds: tuple[RecordKind, ...] = ("bibliographic",),
        earlier_only: bool = False,
    ) -> None:
        self.name = name
        self.entries = entries
        self.kinds = kinds
        self.earlier_only = earlier_only


class Held(NamedTuple, Generic[V]):
    """A value in an index, and the first record that gave it."""

    value: V
    record: int
    """Its number in the file being checked, or 0 for a reference record."""
