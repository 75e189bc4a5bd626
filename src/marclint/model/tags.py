"""Tags and tag patterns such as `6XX`."""

from __future__ import annotations

from functools import cache
from itertools import product
from string import digits

EVERY_TAG = "*"


@cache
def expand_tags(patterns: str) -> frozenset[str]:
    """The tags that patterns separated by spaces stand for. In a numeric tag, X is any digit."""
    tags = set()
    for pattern in patterns.split():
        if len(pattern) != 3:
            raise ValueError(f"{pattern!r} is no tag or tag pattern")
        if pattern.strip("X" + digits):
            tags.add(pattern)
        else:
            choices = (digits if place == "X" else place for place in pattern)
            tags.update(map("".join, product(*choices)))
    return frozenset(tags)
