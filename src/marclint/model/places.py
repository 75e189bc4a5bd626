"""What a finding points at, inside its field. Ends are exclusive, as in a slice."""

from __future__ import annotations

from typing import NamedTuple


class AtIndicators(NamedTuple):
    """Both indicators, or the first (1) or second (2) alone."""

    which: int | None = None


class AtSubfield(NamedTuple):
    """The subfield at this index of `field.subfields`, or some characters of its value."""

    number: int
    start: int | None = None
    end: int | None = None


class AtPositions(NamedTuple):
    """Characters of a control field: one, unless `end` is given."""

    start: int
    end: int | None = None


class AtLeader(NamedTuple):
    """Characters of the leader: one, unless `end` is given."""

    start: int
    end: int | None = None


Place = AtIndicators | AtSubfield | AtPositions | AtLeader
